"""Speed, memory and growth of lrhiero, beside Moses. See README.md."""
