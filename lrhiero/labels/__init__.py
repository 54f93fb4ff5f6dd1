"""Labelled spans of source sentences, from parses, a built-in chunker or any parser."""
