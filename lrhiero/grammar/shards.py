"""Aggregating count shards by their integer keys, while their text takes a path of its own.

Grouping with the strings aboard costs several times as much. So each result names one `row` of the
shards, and gets that row's text at the end.
"""

from bisect import bisect_left
from collections.abc import Callable, Iterable, Iterator, Sequence
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from lrhiero.config.base import Resources
from lrhiero.errors import LrhieroError
from lrhiero.grammar.batch_file import BatchFile
from lrhiero.native._grouping import number_keys
from lrhiero.native.columns import from_numbers, to_numbers
from lrhiero.parallel import ordered_map
from lrhiero.partitions import Partitions, Records, records
from lrhiero.progress import track

NO_RULES = "no rules were extracted: the alignment has no usable links"

BY_SOURCE, BY_TARGET = ("adding up by source", 0.22), ("adding up by target", 0.13)
"""The steps between reading and writing, with their shares of the time."""


class _Batch(NamedTuple):
    file: BatchFile
    number: int
    rows: range
    """Counted through all shards."""

    def read(self, columns: list[str]) -> pa.RecordBatch:
        return self.file.batch(self.number, columns)


class Shards:
    def __init__(self, paths: Sequence[Path], scratch: Path, resources: Resources) -> None:
        self._scratch, self._threads = scratch, resources.threads
        self._batches: list[_Batch] = []
        self._rows = 0
        for file in map(BatchFile, paths):
            for number in range(file.batch_count):
                size = len(file.batch(number, ["source_key"]))
                start, self._rows = self._rows, self._rows + size
                self._batches.append(_Batch(file, number, range(start, self._rows)))
        # While one deal is read, the next fills, and the text needs room too.
        self._memory_bytes = (resources.memory_mb << 20) // 3
        self._deals = 0

    def by_source(self, columns: list[str]) -> Partitions:
        """All rows, as records of `row`, both keys and `columns`."""

        def numbered(batch: _Batch) -> Records:
            rows = np.arange(batch.rows.start, batch.rows.stop, dtype=np.uint64)
            numbers = numbers_of(batch.read(["source_key", "target_key", *columns]))
            return records(row=rows, **numbers)

        batches = track(self._batches, "reading", "batches", share=0.15)
        return self.deal(ordered_map(numbered, batches, self._threads), "source_key")

    def deal(self, batches: Iterable[Records], key: str) -> Partitions:
        self._deals += 1
        limit = self._rows if key == "row" else 1 << 64
        spill = self._scratch / str(self._deals)
        parts = Partitions(key, self._rows, spill, self._memory_bytes, limit)
        for batch in batches:
            parts.add(batch)
        return parts

    def with_text(
        self,
        results: Iterable[Records],
        columns: list[str],
        finish: Callable[[pa.RecordBatch, Records], pa.RecordBatch],
    ) -> Iterator[pa.Table]:
        """What `finish` makes of each batch's results, and `columns` of the rows that they name."""

        def describe(task: tuple[_Batch, list[Records]]) -> pa.Table:
            batch, pieces = task
            # As bytes, which NumPy joins much faster than records.
            numbers = np.concatenate([p.view(np.uint8) for p in pieces]).view(pieces[0].dtype)
            rows = to_numbers(numbers["row"] - np.uint64(batch.rows.start))
            return pa.Table.from_batches([finish(batch.read(columns).take(rows), numbers)])

        return ordered_map(describe, self._by_batch(self.deal(results, "row")), self._threads)

    def _by_batch(self, results: Partitions) -> Iterator[tuple[_Batch, list[Records]]]:
        parts = results.map(lambda part: part.take(np.argsort(part["row"])), self._threads)
        waiting = next(parts, None)
        if waiting is None:
            raise LrhieroError(NO_RULES)
        for batch in track(self._batches, "writing", "batches", share=0.5):
            pieces = []
            while True:
                size = bisect_left(waiting["row"], batch.rows.stop)
                pieces.append(waiting[:size])
                waiting = waiting[size:]
                if len(waiting) or (following := next(parts, None)) is None:
                    break
                waiting = following
            yield batch, pieces


def numbers_of(batch: pa.RecordBatch) -> dict[str, NDArray[Any]]:
    return {name: from_numbers(batch[name]) for name in batch.column_names}


def pair_keys(first: NDArray[np.uint64], second: NDArray[np.uint64]) -> NDArray[np.uint64]:
    return first * np.uint64(0x9E3779B97F4A7C15) + second


def totals_by(keys: NDArray[np.uint64], *columns: NDArray[Any]) -> list[NDArray[Any]]:
    """For each column and row, the sum over all rows with the same key."""
    groups, _ = number_keys(np.ascontiguousarray(keys))
    return [np.bincount(groups, column).take(groups) for column in columns]
