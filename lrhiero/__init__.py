"""Hierarchical phrase-based translation with left-to-right decoding."""
