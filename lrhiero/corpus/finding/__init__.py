"""Finding a corpus: among a user's files for `lrhiero init`, at a URL, or in an archive."""
