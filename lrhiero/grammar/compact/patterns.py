"""Filtering by pattern (Iglesias et al., 2009): the order of a rule's gaps and runs of words."""

from collections.abc import Sequence
from fnmatch import fnmatchcase
from pathlib import Path

import numpy as np

from lrhiero.grammar.compact.columns import Merits, read_columns
from lrhiero.native import _compact
from lrhiero.native.columns import from_numbers, to_strings


def has_allowed_pattern(grammar: Path, excluded: Sequence[str]) -> Merits:
    """0 for a rule whose pattern, such as `wX1 -> X1w`, is among `excluded`, and 1 for others."""
    for sides in read_columns(grammar, "source", "target"):
        patterns = to_strings(_compact.patterns(*sides)).dictionary_encode()
        is_allowed = [
            not any(fnmatchcase(pattern, shape) for shape in excluded)
            for pattern in patterns.dictionary.to_pylist()
        ]
        yield np.array(is_allowed, np.float32)[from_numbers(patterns.indices)]
