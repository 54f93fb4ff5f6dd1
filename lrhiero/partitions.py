"""Grouping and sorting more records than memory holds, by first dealing them into small parts.

A part also fits in the processor's cache, which makes NumPy's sorts and sums several times faster.
"""

from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from lrhiero.native import _grouping
from lrhiero.parallel import ordered_map
from lrhiero.progress import track

Records = NDArray[Any]
"""A structured array."""
Result = TypeVar("Result")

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
        self._held: _grouping.Parts | None = None
        self._held_bytes = 0
        self._spilled: list[list[tuple[int, int]]] = [[] for _ in range(self._count)]

    def add(self, batch: Records) -> None:
        if self._held is None:
            self._type = batch.dtype
            self._held = _grouping.Parts(self._count, self._shift, batch.itemsize)
        assert batch.dtype == self._type and batch.dtype.fields
        self._held.add(batch.view(np.uint8), batch.dtype.fields[self._key][1])
        self._held_bytes += batch.nbytes
        if self._held_bytes > self._memory_bytes:
            self._spill_held()

    def __iter__(self) -> Iterator[Records]:
        """Each part that has records, once."""
        return self.map(lambda part: part, threads=1)

    def map(
        self, work: Callable[[Records], Result], threads: int, doing: str = "", share: float = 0
    ) -> Iterator[Result]:
        """What `work` makes of each part that has records, once, in `share` of the job's time."""
        if held := self._held:
            filled = [n for n in range(self._count) if held.bytes(n) or self._spilled[n]]
            parts = track(filled, doing, "parts" if doing else "", share=share)
            yield from ordered_map(lambda n: work(self._take(n, self._spilled[n])), parts, threads)
        self._spill.unlink(missing_ok=True)

    def _take(self, number: int, spilled: list[tuple[int, int]]) -> Records:
        assert self._held
        part = np.empty(sum(size for _, size in spilled) + self._held.bytes(number), np.uint8)
        done = 0
        for offset, size in spilled:
            part[done : done + size] = np.fromfile(self._spill, np.uint8, size, offset=offset)
            done += size
        self._held.take(number, part[done:])
        return part.view(self._type)

    def _spill_held(self) -> None:
        self._spill.parent.mkdir(parents=True, exist_ok=True)
        with self._spill.open("ab") as file:
            for number, spilled in enumerate(self._spilled):
                if len(held := self._take(number, []).view(np.uint8)):
                    spilled.append((file.tell(), len(held)))
                    file.write(held.data)
        self._held_bytes = 0
