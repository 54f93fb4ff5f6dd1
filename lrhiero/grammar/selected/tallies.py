"""Sums for a chosen set of keys, held in memory while the corpus passes by."""

from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import DTypeLike, NDArray

from lrhiero.native import _extraction

Keys = NDArray[np.uint64]


def distinct(keys: Keys) -> Keys:
    """Sorted. For hashes, `np.unique` takes several times as long."""
    ordered = np.sort(keys)
    return ordered[np.concatenate([[True], ordered[1:] != ordered[:-1]])[: len(ordered)]]


class Tallies:
    """A row of `sums` for each key, and a last one that all other keys share."""

    def __init__(self, keys: Iterable[Keys], columns: int, kind: DTypeLike) -> None:
        self._keys = distinct(np.concatenate([np.empty(0, np.uint64), *keys]))
        self.sums: NDArray[Any] = np.zeros((len(self._keys) + 1, columns), kind)

    def places(self, keys: Keys) -> NDArray[np.int64]:
        return _extraction.places_among(self._keys, np.ascontiguousarray(keys))

    def add(self, places: NDArray[np.int64], column: NDArray[Any] | int, amounts: Any = 1) -> None:
        # Flat and of one type, or NumPy takes a path that is many times slower.
        cells = places * self.sums.shape[1] + column
        np.add.at(self.sums.reshape(-1), cells, np.asarray(amounts, self.sums.dtype))

    def of(self, keys: Keys) -> NDArray[Any]:
        return self.sums.take(self.places(keys), axis=0)
