"""Values of n-grams, stored by partition and read back in the order of the text."""

from bisect import bisect_left
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

_RECORD = np.dtype([("position", np.int64), ("value", np.float32)])


class Column:
    """A value for some positions of the text, in one file of sorted runs."""

    def __init__(self, storage: Path) -> None:
        self._storage = storage
        self._runs: list[slice] = []
        self.size = 0

    def add(self, positions: NDArray[np.int64], values: NDArray[np.float64]) -> None:
        order = np.argsort(positions)
        records = np.empty(len(order), _RECORD)
        records["position"], records["value"] = positions[order], values[order]
        with self._storage.open("ab") as file:
            file.write(records.data)
        self._runs.append(slice(self.size, self.size + len(records)))
        self.size += len(records)

    def read(self, window: slice, absent: float) -> NDArray[np.float32]:
        """The value at each position of the window."""
        values = np.full(window.stop - window.start, absent, dtype=np.float32)
        if self.size == 0:
            return values
        records = np.memmap(self._storage, _RECORD, mode="r")
        for run in (records[run] for run in self._runs):
            # np.searchsorted would copy the whole run to make it contiguous.
            start, stop = (bisect_left(run["position"], at) for at in (window.start, window.stop))
            values[run["position"][start:stop] - window.start] = run["value"][start:stop]
        return values
