"""Readers of what parsers and chunkers write."""
