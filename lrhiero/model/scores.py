"""The scores of a packed grammar or reordering model, as they are stored: floats, or quantised.

NAME.f32 has a row of floats for each entry. In its place, NAME.u8 has a row of bytes, each of which
names one of the 256 levels that NAME_levels.f32 has for its column.
"""

from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lrhiero.model.manifest import map_array

LEVELS = 256

_ROWS_AT_ONCE = 1 << 18
_SAMPLE_ROWS = 1 << 18

Floats = NDArray[np.float32]


class Scores:
    """Mapped into memory."""

    def __init__(self, folder: Path, name: str, rows: int, width: int) -> None:
        self._shape = rows, width
        is_quantized = (folder / f"{name}.u8").exists()
        self._cells = map_array(folder / f"{name}.{'u8' if is_quantized else 'f32'}")
        self._levels = map_array(folder / f"{name}_levels.f32") if is_quantized else None

    @property
    def for_core(self) -> Any:
        return self._cells if self._levels is None else (self._cells, self._levels)

    def __getitem__(self, rows: slice | NDArray[np.integer]) -> Floats:
        cells, width = self._cells.reshape(self._shape)[rows], self._shape[1]
        if self._levels is None:
            return cells
        return self._levels.reshape(width, LEVELS)[np.arange(width), cells]


def write_quantized(values: Floats, folder: Path, name: str) -> None:
    """Each value becomes the nearest level of its column."""
    levels = np.array([choose_levels(column) for column in values.T], np.float32)
    (folder / f"{name}_levels.f32").write_bytes(levels.tobytes())
    # In double precision, a bound falls strictly between neighbouring floats.
    bounds = [(own[:-1].astype(np.float64) + own[1:]) / 2 for own in levels]
    with (folder / f"{name}.u8").open("wb") as file:
        for first in range(0, len(values), _ROWS_AT_ONCE):
            rows = values[first : first + _ROWS_AT_ONCE]
            codes = np.empty(rows.shape, np.uint8)
            for column, own in enumerate(bounds):
                codes[:, column] = np.searchsorted(own, rows[:, column])
            file.write(codes.data)


def choose_levels(values: Floats) -> Floats:
    """Rising. Up to 256 distinct values are all kept, and 0 always is.

    Otherwise half of the levels are evenly spaced, which bounds the error at 1/254 of the range,
    and half are quantiles, which makes it far smaller for most values.
    """
    found, extremes = np.zeros(0, np.float32), []
    for first in range(0, len(values), _ROWS_AT_ONCE):
        part = values[first : first + _ROWS_AT_ONCE]
        extremes += [part.min(), part.max()]
        if len(found) <= LEVELS:
            found = np.union1d(found, part)
    if len(found) > LEVELS:
        even = np.linspace(min(extremes), max(extremes), LEVELS // 2, dtype=np.float64)
        sample = np.sort(values[:: len(values) // _SAMPLE_ROWS + 1])
        quantiles = sample[np.arange(1, LEVELS // 2) * len(sample) // (LEVELS // 2)]
        found = np.unique(np.concatenate([even, quantiles, [0]]).astype(np.float32))
    return np.pad(found, (0, LEVELS - len(found)), "edge" if len(found) else "constant")
