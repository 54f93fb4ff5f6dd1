"""Readers of the formats that bitexts, test sets and alignments come in."""
