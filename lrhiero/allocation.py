"""Allocator settings for processes that are ours alone. A library import must not change them."""

import ctypes
import os

_TRIM_THRESHOLD, _MMAP_THRESHOLD = -1, -3  # From glibc's malloc.h.


def reuse_freed_memory() -> None:
    """Call before PyArrow is imported.

    Stages free and allocate large buffers for each batch. Giving them back to the system, which
    then clears them again page by page, takes a quarter of the time of extraction and scoring.
    """
    os.environ.setdefault("ARROW_DEFAULT_MEMORY_POOL", "system")
    if mallopt := getattr(ctypes.CDLL(None), "mallopt", None):
        mallopt(_MMAP_THRESHOLD, 32 << 20)
        mallopt(_TRIM_THRESHOLD, 256 << 20)
