"""Phrase pairs, rule counts, scored grammars and the reordering model."""
