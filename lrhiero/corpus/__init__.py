"""From users' files to prepared text: reading, checking, tokenising and cleaning."""
