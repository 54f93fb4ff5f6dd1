"""A job writes all that it has to say to its log, and only what matters to the terminal."""

import logging
import sys
import time
from pathlib import Path

_QUIET_SECONDS = 15
"""Between a job's lines of progress, and before its first."""


def log_to(path: Path, rule: str) -> None:
    file = logging.FileHandler(path, "a", "utf-8")  # Standard error is appended to it too.
    file.setFormatter(logging.Formatter("%(asctime)s %(levelname)s %(message)s", "%H:%M:%S"))
    terminal = logging.StreamHandler(sys.stdout)
    subject = "/".join(path.parent.parent.parts[2:]).replace("%", "%%")
    terminal.setFormatter(logging.Formatter(f"{rule} {subject}".rstrip() + ": %(message)s"))
    terminal.setLevel(logging.INFO)
    terminal.addFilter(_Sparingly())
    logging.basicConfig(handlers=[file, terminal], force=True)
    logging.getLogger("lrhiero").setLevel(logging.DEBUG)
    logging.raiseExceptions = False  # On a full disk the log itself cannot be written.


class _Sparingly(logging.Filter):
    def __init__(self) -> None:
        super().__init__()
        self._last = time.monotonic()

    def filter(self, record: logging.LogRecord) -> bool:
        if record.levelno < logging.WARNING and time.monotonic() - self._last < _QUIET_SECONDS:
            return False
        self._last = time.monotonic()
        return True
