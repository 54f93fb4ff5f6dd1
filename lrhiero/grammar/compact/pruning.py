"""Pruning a scored grammar: every method gives each rule a merit, and a cut-off does the rest.

The rules that stay keep their features: probabilities are not estimated again.
"""

from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from lrhiero.config.compact import PruningSettings
from lrhiero.errors import InputError
from lrhiero.grammar.compact.columns import Merits, read_columns, read_row_groups
from lrhiero.grammar.compact.fisher import significance
from lrhiero.grammar.compact.patterns import has_allowed_pattern
from lrhiero.grammar.compact.relative_entropy import relative_entropy
from lrhiero.grammar.table import write_tables
from lrhiero.native.columns import to_numbers


def rule_merits(
    grammar: Path, source: Path, target: Path, settings: PruningSettings
) -> NDArray[np.float32]:
    """Each rule's merit. `source` and `target` are the prepared text that the grammar came from.

    Single precision rounds away the error of summed fractions, so three thirds reach 1.
    """
    merits: Merits
    match settings.method:
        case "count":
            merits = (counts for (counts,) in read_columns(grammar, "count"))
        case "fisher":
            merits = significance(grammar, source, target)
        case "pattern":
            merits = has_allowed_pattern(grammar, settings.excluded_patterns)
        case "entropy":
            merits = relative_entropy(grammar, min(settings.cutoffs))
    return np.concatenate([np.empty(0, np.float32), *(part.astype(np.float32) for part in merits)])


def prune_grammar(grammar: Path, merits: NDArray[np.float32], cutoff: float, output: Path) -> None:
    """Write the rules whose merit reaches the cut-off."""
    keep = merits >= cutoff
    if not keep.any():
        raise InputError(f"no rule reaches the cut-off {cutoff:g}: lower pruning.cutoffs", grammar)
    select_rules(grammar, keep, output)


def select_rules(grammar: Path, keep: NDArray[np.bool_], output: Path) -> None:
    """Write the rules for which `keep` is true, in their order."""

    def parts() -> Iterator[pa.Table]:
        end = 0
        for rules in read_row_groups(grammar):
            start, end = end, end + rules.num_rows
            yield pc.take(rules, to_numbers(np.flatnonzero(keep[start:end])))

    write_tables(parts(), output)
