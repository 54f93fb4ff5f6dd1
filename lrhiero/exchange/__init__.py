"""Grammars, weights and n-best lists in the formats of Moses, cdec and Joshua."""
