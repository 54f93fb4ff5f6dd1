"""Arrow columns as the plain arrays that the core takes and returns, without copying values.

All goes through buffers: `pa.array` and `to_numpy` import pandas if they can, at 0.3 s a job.
"""

from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

Ragged = tuple[NDArray[np.int64], NDArray[Any]]
"""Offsets, and the values that they cut into rows. The values of strings are UTF-8 bytes."""


def from_texts(texts: Iterable[str]) -> Ragged:
    encoded = [text.encode() for text in texts]
    offsets = np.cumsum([0, *map(len, encoded)], dtype=np.int64)
    return offsets, np.frombuffer(b"".join(encoded), np.uint8)


def from_strings(column: pa.Array) -> Ragged:
    return _offsets(column), np.frombuffer(column.buffers()[2] or b"", np.uint8)


def from_lists(column: pa.Array) -> Ragged:
    return _offsets(column), from_numbers(column.values)


def from_numbers(column: pa.Array) -> NDArray[Any]:
    values = np.frombuffer(column.buffers()[1] or b"", np.uint8)
    width = column.type.byte_width
    rows = values[column.offset * width : (column.offset + len(column)) * width]
    return rows.view({"float": "float32", "double": "float64"}.get(name := str(column.type), name))


def to_numbers(values: NDArray[Any]) -> pa.Array:
    buffers = [None, pa.py_buffer(np.ascontiguousarray(values))]
    return pa.Array.from_buffers(pa.from_numpy_dtype(values.dtype), len(values), buffers)


def to_lists(column: Ragged) -> pa.Array:
    return pa.LargeListArray.from_arrays(*map(to_numbers, column))


def to_strings(column: Ragged) -> pa.Array:
    buffers = [None, *map(pa.py_buffer, column)]
    return pa.Array.from_buffers(pa.large_string(), len(column[0]) - 1, buffers)


def to_batch(columns: Mapping[str, NDArray[Any] | Ragged]) -> pa.RecordBatch:
    """Of numbers and strings."""
    arrays = [to_strings(c) if isinstance(c, tuple) else to_numbers(c) for c in columns.values()]
    return pa.RecordBatch.from_arrays(arrays, names=list(columns))


def to_table(columns: Mapping[str, NDArray[Any] | Ragged]) -> pa.Table:
    return pa.Table.from_batches([to_batch(columns)])


def _offsets(column: pa.Array) -> NDArray[np.int64]:
    is_large = pa.types.is_large_string(column.type) or pa.types.is_large_list(column.type)
    offsets = np.frombuffer(
        column.buffers()[1], np.int64 if is_large else np.int32, column.offset + len(column) + 1
    )
    return offsets[column.offset :].astype(np.int64, copy=False)
