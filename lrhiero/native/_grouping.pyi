"""The inner loops of grouping records by a hash."""

import numpy as np
from numpy.typing import NDArray

def number_keys(keys: NDArray[np.uint64], /) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
    """Number distinct keys as they appear: each row's number, each number's first row."""

class Parts:
    """Records of `width` bytes. Each goes to the part `key >> shift`."""

    def __init__(self, count: int, shift: int, width: int, /) -> None: ...
    def add(self, records: NDArray[np.uint8], key_offset: int, /) -> None: ...
    def bytes(self, part: int, /) -> int: ...
    def take(self, part: int, output: NDArray[np.uint8], /) -> None:
        """Move the part's records to `output`, in the order of their adding."""
