"""Tables of only the rules that fit a given text, with the numbers that the whole table has."""
