"""Finding what is wrong with a corpus before any long work."""
