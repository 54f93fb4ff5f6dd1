"""The SHA-256 of users' files, each of which is read again only after something was done to it."""

import json
import stat
import time
from contextlib import suppress
from pathlib import Path

from lrhiero.files import file_sha256, write_json

_SETTLED_NS = 3 * 10**9
"""File systems keep times in steps of up to two seconds. A second write within a step is unseen."""


class Checksums:
    def __init__(self, cache: Path) -> None:
        self._cache = cache
        self._known: dict[str, list[str]] = {}
        with suppress(OSError, ValueError, TypeError):
            self._known = dict(json.loads(cache.read_bytes()))
        self._saved = dict(self._known)

    def of(self, path: Path) -> str | None:
        """None for what is missing, unreadable or no plain file. Links are followed."""
        try:
            status = path.stat()
            if not stat.S_ISREG(status.st_mode):
                return None
            # Any write, and any change of a file's date, sets its ctime to the present.
            state = f"{status.st_ino} {status.st_size} {status.st_mtime_ns} {status.st_ctime_ns}"
            name = str(path.resolve()).encode(errors="backslashreplace").decode()
            match self._known.get(name):
                case [known_state, checksum] if known_state == state:
                    return checksum
            is_settled = time.time_ns() - status.st_ctime_ns > _SETTLED_NS
            checksum = file_sha256(path)
        except OSError:
            return None
        if is_settled:
            self._known[name] = [state, checksum]
        return checksum

    def save(self) -> None:
        if self._known != self._saved:
            with suppress(OSError):  # Without the cache a start is only slower.
                write_json(self._cache, self._known)
                self._saved = dict(self._known)
