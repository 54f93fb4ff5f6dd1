"""Language models over words and word classes, written as ARPA files."""
