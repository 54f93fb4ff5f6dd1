"""Standard input and output for the commands that take sentences."""

import io
import logging
import sys
from collections.abc import Iterator, Sequence
from pathlib import Path

from lrhiero.errors import InputError

_log = logging.getLogger(__name__)

_FAULTS_SHOWN = 10


class Sentences:
    """The lines of the input, or the one that the arguments spell. A bad one ends nothing."""

    def __init__(
        self, encoding: str | None = None, arguments: Sequence[str] = (), file: Path | None = None
    ) -> None:
        self._encoding, self._arguments, self._file = encoding, arguments, file
        self._faults = 0

    def __iter__(self) -> Iterator[str]:
        from lrhiero.corpus.reading.text import read_stream

        if self._arguments:
            yield " ".join(self._arguments)
            return
        with open_input(self._file) as stream:
            yield from read_stream(stream, name_of(self._file), self._encoding, self._report)

    @property
    def exit_status(self) -> int:
        return 1 if self._faults else 0

    def _report(self, fault: InputError) -> None:
        self._faults += 1
        if self._faults <= _FAULTS_SHOWN:
            _log.error("lrhiero: %s", fault)


def open_input(file: Path | None) -> io.BufferedReader:
    # Not sys.stdin, whose lock Python needs as it exits, while a thread may be waiting on it.
    return file.open("rb") if file else open(sys.stdin.fileno(), "rb", closefd=False)


def name_of(file: Path | None) -> str:
    return str(file or "standard input")


def emit(text: str | bytes) -> None:
    """Write at once, and as UTF-8 whatever the locale."""
    sys.stdout.buffer.write(text.encode() if isinstance(text, str) else text)
    sys.stdout.buffer.flush()
