"""Aggregating count shards by their integer keys, while their text takes a path of its own.

Grouping with the strings aboard costs several times as much. So each result names one `row` of the
shards, and gets that row's text at the end.
"""

from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq
from numpy.typing import NDArray

from lrhiero.config.base import Resources
from lrhiero.errors import LrhieroError
from lrhiero.native._grouping import number_keys
from lrhiero.native.columns import from_numbers, to_numbers
from lrhiero.parallel import ordered_map
from lrhiero.partitions import Partitions, Records, records


class Shards:
    def __init__(self, paths: Sequence[Path], scratch: Path, resources: Resources) -> None:
        self._paths, self._scratch, self._threads = paths, scratch, resources.threads
        self._rows = sum(pq.read_metadata(path).num_rows for path in paths)
        # While one deal is read, the next fills, and the text needs room too.
        self._memory_bytes = (resources.memory_mb << 20) // 3
        self._deals = 0

    def by_source(self, columns: list[str]) -> Partitions:
        """All rows, as records of `row`, both keys and `columns`."""

        def numbered() -> Iterator[Records]:
            for start, table in self._read(["source_key", "target_key", *columns]):
                rows = np.arange(start, start + table.num_rows, dtype=np.uint64)
                yield records(row=rows, **numbers_of(table))

        return self.deal(numbered(), "source_key")

    def deal(self, batches: Iterable[Records], key: str) -> Partitions:
        self._deals += 1
        limit = self._rows if key == "row" else 1 << 64
        spill = self._scratch / str(self._deals)
        parts = Partitions(key, self._rows, spill, self._memory_bytes, limit)
        for batch in batches:
            parts.add(batch)
        return parts

    def with_text(
        self, results: Iterable[Records], columns: list[str]
    ) -> Iterator[tuple[pa.Table, Records]]:
        """The results in the order of the shards, with `columns` of the rows that they name."""
        parts = (part.take(np.argsort(part["row"])) for part in self.deal(results, "row"))
        waiting = next(parts, None)
        if waiting is None:
            raise LrhieroError("no rules were extracted: the alignment has no usable links")
        for start, text in self._read(columns):
            end, ready = start + text.num_rows, []
            while True:
                size = np.searchsorted(waiting["row"], np.uint64(end))
                ready.append(waiting[:size].view(np.uint8))
                waiting = waiting[size:]
                if len(waiting) or (following := next(parts, None)) is None:
                    break
                waiting = following
            numbers = np.concatenate(ready).view(waiting.dtype)
            yield text.take(to_numbers(numbers["row"] - np.uint64(start))), numbers

    def _read(self, columns: list[str]) -> Iterator[tuple[int, pa.Table]]:
        start = 0
        for path in self._paths:
            metadata = pq.read_metadata(path)

            def read(group: int, path: Path = path, metadata: Any = metadata) -> pa.Table:
                file = pq.ParquetFile(path, metadata=metadata, pre_buffer=False)
                return file.read_row_group(group, columns, use_threads=False)

            for table in ordered_map(read, range(metadata.num_row_groups), self._threads):
                yield start, table
                start += table.num_rows


def numbers_of(table: pa.Table) -> dict[str, NDArray[Any]]:
    return {name: from_numbers(table[name].combine_chunks()) for name in table.column_names}


def pair_keys(first: NDArray[np.uint64], second: NDArray[np.uint64]) -> NDArray[np.uint64]:
    return first * np.uint64(0x9E3779B97F4A7C15) + second


def totals_by(keys: NDArray[np.uint64], *columns: NDArray[Any]) -> list[NDArray[Any]]:
    """For each column and row, the sum over all rows with the same key."""
    groups, _ = number_keys(np.ascontiguousarray(keys))
    return [np.bincount(groups, column).take(groups) for column in columns]
