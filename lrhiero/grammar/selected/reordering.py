"""The reordering model of a selected grammar: the phrase pairs of its rules, and no others."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq
from numpy.typing import NDArray

from lrhiero.config.base import Resources
from lrhiero.config.grammar import ORIENTATIONS, GrammarSettings, ReorderingSettings
from lrhiero.grammar.filtered.passes import Passes
from lrhiero.grammar.reordering import check_kind, estimate_batch, prior_of
from lrhiero.grammar.selected.tallies import Keys, Tallies
from lrhiero.grammar.shards import pair_keys
from lrhiero.grammar.table import write_tables
from lrhiero.native import _extraction, _packing
from lrhiero.native.columns import from_strings, from_texts, to_batch
from lrhiero.partitions import records

_WIDTH = len(ORIENTATIONS)
_COUNTED = ("of_pair", "of_source", "of_target")


class _Firsts(NamedTuple):
    """The pairs that first occur in one batch."""

    places: NDArray[np.int64]
    """In the batch."""
    rows: list[NDArray[np.uint32]]
    """In the tallies of the pairs, and of their two sides."""


def select_reordering(
    bitext_dir: Path,
    rules: Path,
    output: Path,
    grammar: GrammarSettings,
    settings: ReorderingSettings,
    resources: Resources,
) -> None:
    """Write the rows of the whole model that the table of `rules` can use, in their order."""
    check_kind(grammar)
    passes = Passes(bitext_dir, [grammar], None, resources)
    tallies = [Tallies(keys, _WIDTH, np.uint32) for keys in zip(*_keys_of(rules), strict=True)]
    firsts, corpus = _count(passes, tallies, settings)
    prior = prior_of(corpus, settings.alpha)
    speller = _extraction.OrientationScanner(passes.family, passes.select([], None), False)

    def spell(number: int) -> pa.Table:
        places, rows = firsts[number]
        text = to_batch(speller.spell(passes.read(number)[0], places)).select(["source", "target"])
        counts = (each.sums[own] for each, own in zip(tallies, rows, strict=True))
        pairs = records(**dict(zip(_COUNTED, counts, strict=True)))
        return pa.Table.from_batches([estimate_batch(prior, settings.alpha, text, pairs)])

    write_tables(passes.each_batch("spelling", spell, 0.3), output)


def _keys_of(rules: Path) -> Iterator[tuple[Keys, Keys, Keys]]:
    table = pq.ParquetFile(rules)
    for group in range(table.num_row_groups):
        for batch in table.iter_batches(1 << 18, [group], ["source", "target"], use_threads=False):
            nothing = np.zeros(len(batch) + 1, np.int64), np.empty(0, np.uint8)
            sources = _packing.phrase_keys(from_strings(batch["source"]), nothing)
            targets = _packing.phrase_keys(nothing, from_strings(batch["target"]))
            yield pair_keys(sources, targets), sources, targets


def _count(
    passes: Passes, tallies: list[Tallies], settings: ReorderingSettings
) -> tuple[list[_Firsts], NDArray[np.int64]]:
    """Fill the tallies. Returns the first places of pairs, and the counts of the whole corpus."""
    words = map(from_texts, passes.bitext.words())
    scanner = _extraction.PairScanner(
        passes.family, next(words), next(words), settings.neighbours == "words"
    )

    def look_up(number: int) -> tuple[dict[str, NDArray[Any]], list[NDArray[np.int64]]]:
        seen = scanner.keys(passes.read(number)[0])
        sides = seen["source_key"], seen["target_key"]
        keys = pair_keys(*sides), *sides
        return seen, [each.places(own) for each, own in zip(tallies, keys, strict=True)]

    firsts, corpus = [], np.zeros(_WIDTH, np.int64)
    is_new = np.ones(len(tallies[0].sums), bool)
    is_new[-1] = False
    for seen, rows in passes.each_batch("counting orientations", look_up, 0.65):
        for columns in (seen["previous"], seen["next"] + _WIDTH // 2):
            corpus += np.bincount(columns, minlength=_WIDTH)
            for each, own in zip(tallies, rows, strict=True):
                each.add(own, columns)
        new = np.flatnonzero(is_new[rows[0]])
        pairs, first = np.unique(rows[0][new], return_index=True)
        is_new[pairs] = False
        at = new[np.sort(first)]
        firsts.append(_Firsts(seen["place"][at], [own[at].astype(np.uint32) for own in rows]))
    return firsts, corpus
