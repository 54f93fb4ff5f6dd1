"""Reading a corpus, whatever its compression, encoding and format."""
