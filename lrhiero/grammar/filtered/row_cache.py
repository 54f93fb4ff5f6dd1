"""Rows of counts, and adding up the equal ones before they wait on disk."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from lrhiero.native import _extraction
from lrhiero.partitions import Records

_SLOTS_AT_ONCE = 1 << 18
_ROWS_PER_KEPT_RULE = 3
"""On Europarl, with a slot for every fourth kept rule or more."""


def as_rows(words: NDArray[np.uint64], members: int) -> Records:
    """What the core lays out by its `RowField`."""
    keys = [(name, np.uint64) for name in ("row", "source_key", "target_key")]
    halves = [("alignment_key", np.uint32), ("occurrences", np.uint32)]
    return words.reshape(-1).view([*keys, *halves, ("counts", np.float64, (members,))])


@dataclass(frozen=True)
class RowCache:
    members: int
    kept_rules: float
    """Infinite unless the other rules add up by their target sides."""

    def most_rows(self, room: int) -> float:
        """About how many it lets through, however many it is given."""
        slots = max(1, room // self._row_bytes)
        return _ROWS_PER_KEPT_RULE * self.kept_rules * max(1, self.kept_rules / slots / 4) ** 0.5

    def added_up(self, batches: Iterable[Records], rows: int, room: int) -> Iterator[Records]:
        """Fewer rows with the same sums, in no order. Each names the first of its occurrences."""
        size = self._row_bytes
        cache = np.zeros((max(1, min(rows // 2, room // size)), size // 8), np.uint64)
        for batch in batches:
            yield batch[
                : _extraction.add_up_rows(cache, batch.view(np.uint64).reshape(-1, size // 8))
            ]
        for start in range(0, len(cache), _SLOTS_AT_ONCE):
            held = as_rows(cache[start : start + _SLOTS_AT_ONCE], self.members)
            yield held.compress(held["counts"].any(axis=1))

    @property
    def _row_bytes(self) -> int:
        return as_rows(np.empty(0, np.uint64), self.members).itemsize
