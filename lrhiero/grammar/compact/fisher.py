"""Significance pruning (Johnson et al., 2007; for Hiero rules, Yang and Zheng, 2009)."""

import math
from pathlib import Path

from lrhiero.errors import InputError
from lrhiero.grammar.compact.columns import Merits, read_columns
from lrhiero.grammar.compact.occurrence import index_sentences
from lrhiero.native import _compact


def significance(grammar: Path, source: Path, target: Path) -> Merits:
    """-log p by Fisher's exact test on the prepared training text, less log N.

    For N sentence pairs, log N is the significance of a rule whose sides occur in one pair and
    nowhere else. So a cut-off just above 0 removes those rules, and one just below keeps them.
    """
    (source_index, sentences), (target_index, lines) = map(index_sentences, (source, target))
    if lines != sentences:
        raise InputError(f"the file has {lines} lines, but {source} has {sentences}", target)
    test = _compact.FisherTest(sentences)
    for sides in read_columns(grammar, "source", "target"):
        yield -test.log_p_values(source_index, target_index, *sides) - math.log(sentences)
