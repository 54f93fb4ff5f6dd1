"""The room that files take on the disk, and a family of processes in memory."""

import os
import stat
from collections.abc import Iterable, Iterator
from contextlib import suppress
from pathlib import Path


def disk_bytes(paths: Iterable[Path], shared: bool = True) -> int:
    """Of files and folders. A file with several hard links counts once, if `shared` ones do."""
    files = (each for path in paths for each in _files(path) if shared or each.st_nlink == 1)
    return sum({(each.st_dev, each.st_ino): each.st_size for each in files}.values())


def _files(path: Path) -> Iterator[os.stat_result]:
    with suppress(OSError):  # Scratch files come and go.
        if stat.S_ISDIR((status := path.lstat()).st_mode):
            yield from (each for inner in path.iterdir() for each in _files(inner))
        else:
            yield status


def memory_bytes() -> int:
    """Of this process and all below it, without mapped files, which the system can drop."""
    import psutil

    total, own = 0, psutil.Process()
    for process in (own, *own.children(recursive=True)):
        with suppress(psutil.Error):
            memory = process.memory_info()
            total += memory.rss - getattr(memory, "shared", 0)
    return total
