"""Grouping and sorting more records than memory holds, by first dealing them into small parts.

A part also fits in the processor's cache, which makes NumPy's sorts and sums several times faster.
"""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lrhiero.native import _grouping

Records = NDArray[Any]
"""A structured array."""

_RECORDS_PER_PART = 1 << 15
_MAX_PARTS = 1 << 10


def records(**columns: NDArray[Any]) -> Records:
    fields = [(name, column.dtype, column.shape[1:]) for name, column in columns.items()]
    joined = np.empty(len(next(iter(columns.values()))), fields)
    for name, column in columns.items():
        joined[name] = column
    return joined


class Partitions:
    """Records dealt by a uint64 key, whose values are spread evenly below `key_limit`.

    Parts come back in the order of their keys, and a part's records in the order of their adding.
    What exceeds `memory_bytes` waits in the file `spill`.
    """

    def __init__(
        self, key: str, expected: int, spill: Path, memory_bytes: int, key_limit: int = 1 << 64
    ) -> None:
        wanted = min(max(2, expected // _RECORDS_PER_PART), _MAX_PARTS)
        self._shift = (max(1, key_limit - 1) // wanted).bit_length()
        self._count = (key_limit >> self._shift) + 1
        self._key, self._spill, self._memory_bytes = key, spill, memory_bytes
        self._held: list[list[NDArray[np.uint8]]] = [[] for _ in range(self._count)]
        self._held_bytes = 0
        self._spilled: list[list[tuple[int, int]]] = [[] for _ in self._held]

    def add(self, batch: Records) -> None:
        self._type = batch.dtype
        # Held as bytes, which NumPy slices and joins much faster than records.
        dealt = np.empty(batch.nbytes, np.uint8)
        keys = np.ascontiguousarray(batch[self._key])
        ends = _grouping.deal(keys, self._shift, self._count, batch.view("u1"), dealt)
        start = 0
        for held, end in zip(self._held, (ends * batch.itemsize).tolist(), strict=True):
            if end > start:
                held.append(dealt[start:end])
            start = end
        self._held_bytes += batch.nbytes
        if self._held_bytes > self._memory_bytes:
            self._spill_held()

    def __iter__(self) -> Iterator[Records]:
        """Each part that has records, once."""
        for held, spilled in zip(self._held, self._spilled, strict=True):
            pieces = [np.fromfile(self._spill, np.uint8, size, offset=at) for at, size in spilled]
            pieces += held
            held.clear()
            if pieces:
                yield np.concatenate(pieces).view(self._type)
        self._spill.unlink(missing_ok=True)

    def _spill_held(self) -> None:
        self._spill.parent.mkdir(parents=True, exist_ok=True)
        with self._spill.open("ab") as file:
            for held, spilled in zip(self._held, self._spilled, strict=True):
                if held:
                    joined = np.concatenate(held)
                    spilled.append((file.tell(), len(joined)))
                    file.write(joined.data)
                    held.clear()
        self._held_bytes = 0
