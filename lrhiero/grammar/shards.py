"""Aggregating count shards by their integer keys, while their text takes a path of its own.

Grouping and sorting with the strings aboard costs several times as much. So a query names one
row of the shards for each of its results, and the text of those rows is read in step with it.
"""

import glob
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

import duckdb
import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet as pq
from numpy.typing import NDArray

from lrhiero.native.columns import from_numbers, to_numbers

Numbers = dict[str, NDArray[Any]]

_SHARD_SHIFT = 40


def declare_counts(database: duckdb.DuckDBPyConnection, shards: Sequence[Path]) -> None:
    """Make the view `counts` over all shards, with a `row_id` that follows their order."""
    files = database.read_parquet(
        [glob.escape(str(shard)) for shard in shards], hive_partitioning=False
    )
    row_id = f"(file_index::BIGINT << {_SHARD_SHIFT}) + file_row_number AS row_id"
    files.project(f"*, {row_id}").create_view("counts")


def with_text(
    results: pa.RecordBatchReader, shards: Sequence[Path], columns: list[str]
) -> Iterator[tuple[pa.Table, Numbers]]:
    """Pair results that are sorted by `row_id` with `columns` of the rows that they name."""
    batches = iter(results)
    waiting = {field.name: np.empty(0, np.int64) for field in results.schema}
    for index, shard in enumerate(shards):
        file = pq.ParquetFile(shard)
        end = index << _SHARD_SHIFT
        for group in range(file.num_row_groups):
            text = file.read_row_group(group, columns, use_threads=False)
            start, end = end, end + text.num_rows
            while len(waiting["row_id"]) == 0 or waiting["row_id"][-1] < end:
                if (batch := next(batches, None)) is None:
                    break
                waiting = {
                    name: np.concatenate([values, from_numbers(batch[name])])
                    for name, values in waiting.items()
                }
            size = np.searchsorted(waiting["row_id"], end)
            numbers = {name: values[:size] for name, values in waiting.items()}
            waiting = {name: values[size:] for name, values in waiting.items()}
            yield pc.take(text, to_numbers(numbers["row_id"] - start)), numbers
