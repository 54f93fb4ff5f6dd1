"""Grammars, phrase tables and reordering tables in other tools' formats."""
