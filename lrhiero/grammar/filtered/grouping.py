"""Adding up what passes over the corpus give, in bounded memory and disk.

An occurrence of a rule is named by its `row`: the number of its batch, then its place in the batch.
Rows rise in the order of the corpus, as those of count shards do.
"""

from collections.abc import Callable, Iterable, Iterator
from functools import partial
from itertools import count, groupby
from math import ceil
from operator import itemgetter
from pathlib import Path
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from lrhiero.config.base import Resources
from lrhiero.grammar.bitext import BATCH_SENTENCES
from lrhiero.grammar.filtered.passes import Passes
from lrhiero.grammar.filtered.row_cache import RowCache
from lrhiero.native import _extraction
from lrhiero.parallel import ordered_map
from lrhiero.partitions import Partitions, Records, records
from lrhiero.progress import track

Result = TypeVar("Result")

ALL = _extraction.Round(0, 1)
NOT_KEPT = np.uint64(2**64 - 1)
"""The row of an occurrence that only adds to totals."""

_ROUND_BYTES = 12 << 30
"""About the most keys that wait on disk. A pass that has more is made in rounds."""
_PLACE_BITS = 40
_SAMPLE_STEP = 64
_KEPT_PER_SENTENCE = 50
"""A guess, which only sizes the parts."""
_SCANNING, _REDUCING, _SPELLING = 0.3, 0.1, 0.2
"""Shares of a job's time. It makes two passes before the one that spells."""


class Grouping:
    """Brings together the records of all batches that share a key, in bounded memory."""

    def __init__(self, passes: Passes, scratch: Path, resources: Resources) -> None:
        self._passes, self._batches = passes, passes.bitext.batch_count
        self._scratch, self._deals = scratch, count()
        self._threads, self._memory_bytes = resources.threads, resources.memory_mb << 20

    def grouped(
        self,
        purpose: str,
        scan: Callable[[_extraction.Round, int], Records],
        key: str,
        reduce: Callable[[Records], Result],
        before: Callable[[], object] = lambda: None,
        cache: RowCache | None = None,
    ) -> Iterator[Result]:
        """What `reduce` makes of parts of all that `scan` gives. No two parts share a key.

        A few batches are scanned to see how much there is. `before` is called after that trial.
        """
        batches = self._batches
        sample = range(0, batches, _SAMPLE_STEP)
        sizes = [(len(s), s.nbytes) for s in (scan(ALL, n) for n in sample)]
        rows, size = (sum(column) * batches // len(sample) for column in zip(*sizes, strict=True))
        memory = max(1, self._memory_bytes // 2)
        if cache and rows > (most := cache.most_rows(memory // 2)):
            rows, size = int(most), size * most / rows
        rounds = rounds_for(size, memory)
        before()
        for number in range(rounds):
            share = _extraction.Round(number, rounds)
            parts = Partitions(key, rows // rounds, self._spill(), memory)
            name = f"{purpose}, round {number + 1} of {rounds}"
            scanned = self._passes.each_batch(name, partial(scan, share), _SCANNING / rounds)
            for batch in cache.added_up(scanned, rows, memory // 2) if cache else scanned:
                parts.add(batch)
            yield from parts.map(reduce, self._threads, name, _REDUCING / rounds)

    def finish(
        self,
        kept: Iterable[Records],
        add_source_totals: Callable[[Records], Records],
        spell: Callable[[int, Records], Result],
    ) -> Iterator[Result]:
        """What `spell` makes of each batch's kept records, in the order of their rows.

        `kept` is used up before this returns.
        """
        by_source = self.deal(kept, "source_key")
        # Sorted, so that the order of a sum depends neither on rounds nor on parts.
        totalled = by_source.map(lambda part: add_source_totals(in_order(part)), self._threads)
        by_row = self.deal(totalled, "row", self._batches << _PLACE_BITS)
        pieces = (piece for part in by_row.map(in_order, self._threads) for piece in _cut(part))
        tasks = (
            (number, np.concatenate([piece for _, piece in group]))
            for number, group in groupby(pieces, itemgetter(0))
        )
        counted = track(tasks, "spelling", "batches", self._batches, _SPELLING)
        return ordered_map(lambda task: spell(*task), counted, self._threads)

    def deal(self, batches: Iterable[Records], key: str, limit: int = 1 << 64) -> Partitions:
        expected = self._batches * BATCH_SENTENCES * _KEPT_PER_SENTENCE
        parts = Partitions(key, expected, self._spill(), self._memory_bytes // 3, limit)
        for batch in batches:
            parts.add(batch)
        return parts

    def _spill(self) -> Path:
        return self._scratch / str(next(self._deals))


def rounds_for(size: float, memory: int) -> int:
    # Memory is spilled whole, and its last filling stays.
    return max(1, ceil(size / (memory * (_ROUND_BYTES // memory + 1))))


def first_row(number: int) -> int:
    return number << _PLACE_BITS


def with_rows(number: int, columns: dict[str, NDArray[Any]]) -> Records:
    """The records of a batch, with `row` for `place`. A place of -1 becomes NOT_KEPT."""
    rows = columns.pop("place").view(np.uint64) | np.uint64(first_row(number))
    return records(row=rows, **columns)


def places_of(kept: Records) -> NDArray[np.int64]:
    return (kept["row"] & np.uint64((1 << _PLACE_BITS) - 1)).astype(np.int64)


def columns_of(table: Records, *without: str) -> dict[str, NDArray[Any]]:
    return {name: table[name] for name in table.dtype.names or () if name not in without}


def in_order(part: Records) -> Records:
    return part.take(np.argsort(part["row"]))


def _cut(part: Records) -> Iterator[tuple[int, Records]]:
    batches = part["row"] >> np.uint64(_PLACE_BITS)
    for piece in np.split(part, np.flatnonzero(batches[1:] != batches[:-1]) + 1):
        yield int(piece["row"][0]) >> _PLACE_BITS, piece
