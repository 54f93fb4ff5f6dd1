"""Tables of only the frequent rules, with the numbers that the whole table has."""
