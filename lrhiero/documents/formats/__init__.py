"""The kinds of file. Each finds its passages, and writes their translations into the same bytes."""
