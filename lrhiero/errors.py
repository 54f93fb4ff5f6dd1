"""The errors that a user can act on. Commands print them without a traceback."""

import errno
from os import PathLike, strerror
from typing import TypeGuard

NO_ROOM = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)
"""A write met a full disk, a quota, or a limit on the size of a file."""


class LrhieroError(Exception):
    """A failure whose message says all that the user needs."""


class InputError(LrhieroError):
    """Bad input, with the file and the 1-based line where they are known."""

    def __init__(
        self, cause: str, path: str | PathLike[str] | None = None, line: int | None = None
    ) -> None:
        self.cause, self.path, self.line = cause, path, line
        place = [] if path is None else [str(path)]
        if line is not None:
            place.append(f"line {line}")
        super().__init__(f"{', '.join(place)}: {cause}" if place else cause)


def describe_failure(error: LrhieroError | OSError | MemoryError) -> str:
    """The message for a failure that is no bug: bad input, a full disk, too little memory."""
    if isinstance(error, MemoryError):
        return "out of memory"
    if isinstance(error, OSError) and error.strerror and error.filename:
        return f"{error.filename}: {error.strerror}"
    if lacks_room(error):  # Libraries wrap it in words of their own.
        return strerror(error.errno or 0)
    return str(error)


def lacks_room(error: BaseException) -> TypeGuard[OSError]:
    return isinstance(error, OSError) and error.errno in NO_ROOM
