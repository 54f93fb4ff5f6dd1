"""How many broken corpora `lrhiero check` notices."""
