"""The system's limits on a process."""

import resource
from contextlib import suppress

_OPEN_FILES = 10_240
"""The most that macOS grants. 1,000 shards in two directions need more than the usual 1,024."""


def allow_many_open_files() -> None:
    soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
    wanted = _OPEN_FILES if hard == resource.RLIM_INFINITY else min(_OPEN_FILES, hard)
    if 0 <= soft < wanted:
        with suppress(ValueError, OSError):
            resource.setrlimit(resource.RLIMIT_NOFILE, (wanted, hard))
