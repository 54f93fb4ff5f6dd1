"""Reading some columns of a grammar as the arrays that the core takes."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq
from numpy.typing import NDArray

from lrhiero.native.columns import from_numbers, from_strings

Merits = Iterator[NDArray[np.floating[Any]]]
"""A number for each rule of a grammar, batch by batch. Pruning keeps the rules with high ones."""


def read_row_groups(grammar: Path, columns: list[str] | None = None) -> Iterator[pa.Table]:
    file = pq.ParquetFile(grammar)
    for group in range(file.num_row_groups):
        yield file.read_row_group(group, columns, use_threads=False)


def read_columns(grammar: Path, *names: str) -> Iterator[list[Any]]:
    """Batches of rules, with text as ragged bytes and numbers as arrays."""
    for rules in read_row_groups(grammar, list(names)):
        for batch in rules.to_batches():
            yield [_convert(batch[name]) for name in names]


def _convert(column: pa.Array) -> Any:
    return from_numbers(column) if pa.types.is_primitive(column.type) else from_strings(column)
