"""The errors that a user can act on. Commands print them without a traceback."""

from os import PathLike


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
    return str(error)
