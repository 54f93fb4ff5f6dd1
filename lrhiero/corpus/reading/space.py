"""Room on a disk."""

import shutil
from pathlib import Path

from lrhiero.errors import InputError


def format_size(size: float) -> str:
    for unit, name in ((1e12, "TB"), (1e9, "GB"), (1e6, "MB"), (1e3, "kB")):
        if size >= unit:
            return f"{size / unit:.1f} {name}"
    return f"{size:.0f} bytes"


def require_room(folder: Path, size: int, purpose: str) -> None:
    if size > (free := shutil.disk_usage(folder).free):
        cause = f"{purpose} needs {format_size(size)}, and the disk has {format_size(free)} free"
        raise InputError(cause, folder)
