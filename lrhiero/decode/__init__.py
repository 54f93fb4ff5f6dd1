"""Search: translation, n-best lists and forced decoding."""
