"""The two inner loops of grouping records by a hash."""

import numpy as np
from numpy.typing import NDArray

def number_keys(keys: NDArray[np.uint64], /) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
    """Number distinct keys as they appear: each row's number, each number's first row."""

def deal(
    keys: NDArray[np.uint64],
    shift: int,
    parts: int,
    records: NDArray[np.uint8],
    dealt: NDArray[np.uint8],
    /,
) -> NDArray[np.int64]:
    """Copy the records to `dealt`, stably sorted by `key >> shift`. Returns each part's end."""
