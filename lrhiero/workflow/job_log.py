"""A job writes all that it has to say to its log, and only what matters to the terminal."""

import logging
import os
import sys
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from lrhiero.progress import Watch

_QUIET_SECONDS = 15
"""Between a job's remarks, and before its first. Its progress has a pace of its own."""


def job_name(log: Path) -> str:
    return f"{log.stem} {'/'.join(log.parent.parent.parts[2:])}".rstrip()


def log_to(path: Path) -> None:
    file = logging.FileHandler(path, "a", "utf-8")  # Standard error is appended to it too.
    file.setFormatter(logging.Formatter("%(asctime)s %(levelname)s %(message)s", "%H:%M:%S"))
    terminal = logging.StreamHandler(sys.stdout)
    terminal.setFormatter(logging.Formatter(job_name(path).replace("%", "%%") + ": %(message)s"))
    terminal.setLevel(logging.INFO)
    terminal.addFilter(_Sparingly())
    logging.basicConfig(handlers=[file, terminal], force=True)
    logging.getLogger("lrhiero").setLevel(logging.DEBUG)
    logging.raiseExceptions = False  # On a full disk the log itself cannot be written.


def lock_file(log: Path) -> Path:
    """A running job holds it, and posts in it the seconds that it has left."""
    return log.with_name(f".{log.stem}.lock")


def posting_to(lock: int) -> Callable[[Watch], None]:
    def post(watch: Watch) -> None:
        if (left := watch.status().seconds_left) is not None:
            with suppress(OSError):
                os.pwrite(lock, f"{left:<20.0f}".encode(), 0)

    return post


def posted_seconds(log: Path) -> float | None:
    try:
        return float(lock_file(log).read_bytes())
    except (OSError, ValueError):
        return None


class _Sparingly(logging.Filter):
    def __init__(self) -> None:
        super().__init__()
        self._last = time.monotonic()

    def filter(self, record: logging.LogRecord) -> bool:
        is_paced = record.levelno >= logging.WARNING or record.name == Watch.__module__
        if not is_paced and time.monotonic() - self._last < _QUIET_SECONDS:
            return False
        self._last = time.monotonic()
        return True
