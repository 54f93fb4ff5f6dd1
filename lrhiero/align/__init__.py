"""Word alignment of prepared text, in both directions, and its symmetrisation."""
