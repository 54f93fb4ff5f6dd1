"""From raw text to tokens and back: tokenising, casing, cleaning and holding out."""
