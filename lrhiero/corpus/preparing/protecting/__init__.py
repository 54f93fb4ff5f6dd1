"""Keeping from search what must not be translated: literals, markup and menu accelerators."""
