"""Other tools' tables as batches of lines, cut into fields at `|||`."""

import logging
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from itertools import islice
from pathlib import Path

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from lrhiero.corpus.reading.formats.lines import LinesAtFault
from lrhiero.corpus.reading.text import read_lines, split_words
from lrhiero.errors import InputError
from lrhiero.exchange.grammars.rules import BATCH_RULES
from lrhiero.exchange.grammars.tokens import Integers, Mask, mask_of, strings
from lrhiero.native.columns import from_numbers, to_numbers

_log = logging.getLogger(__name__)

_SPACES = (code for code in range(0x3001) if chr(code).isspace() and chr(code) not in " \t\n")
_UNUSUAL_SPACE = "[" + "".join(rf"\x{{{code:x}}}" for code in _SPACES) + "]"
_NEEDED_FIELDS = 3


@dataclass(frozen=True)
class Lines:
    path: Path
    numbers: Integers
    is_unclear: Mask
    """Whether other tools, which split only at spaces and tabs, count other words than we do."""
    _texts: pa.Array = field(repr=False)
    """All fields of all lines, and then an empty one."""
    _starts: Integers
    _counts: Integers
    _warnings: dict[str, LinesAtFault]

    def __len__(self) -> int:
        return len(self.numbers)

    def column(self, index: int) -> pa.Array:
        """One field of each line; empty where a line has too few."""
        places = np.where(index < self._counts, self._starts + index, len(self._texts) - 1)
        return self._texts.take(to_numbers(places))

    def matches(self, index: int, pattern: str) -> Mask:
        return mask_of(pc.match_substring_regex(self.column(index), pattern))

    def keep(self, kept: Mask) -> "Lines":
        return replace(
            self,
            numbers=self.numbers[kept],
            is_unclear=self.is_unclear[kept],
            _starts=self._starts[kept],
            _counts=self._counts[kept],
        )

    def error(self, row: int | np.integer, cause: str) -> InputError:
        return InputError(cause, self.path, int(self.numbers[row]))

    def require(self, holds: Mask, otherwise: str) -> None:
        if not holds.all():
            raise self.error(holds.argmin(), otherwise)

    def warn(self, faulty: Mask, cause: str) -> None:
        """Each cause is told once for the whole file, with its first lines."""
        for number in self.numbers[faulty].tolist():
            self._warnings.setdefault(cause, LinesAtFault(self.path)).add(number, cause)


def read_batches(path: Path, encoding: str | None, expected: str) -> Iterator[Lines]:
    """Blank lines and `#` comments are left out. `expected` shows what a line looks like."""
    remaining, first = read_lines(path, encoding), 1
    warnings: dict[str, LinesAtFault] = {}
    while texts := list(islice(remaining, BATCH_RULES)):
        column, is_unclear = _with_plain_spaces(texts)
        fields = pc.split_pattern(column, "|||")
        offsets = from_numbers(fields.offsets).astype(np.int64)
        counts = np.diff(offsets)
        for row in np.flatnonzero(counts < _NEEDED_FIELDS).tolist():
            if texts[row].strip()[:1] not in ("", "#"):
                raise InputError(f"expected {expected}", path, first + row)
        numbers = first + np.arange(len(texts))
        values = pa.concat_arrays([fields.values, strings([""])])
        lines = Lines(path, numbers, is_unclear, values, offsets[:-1], counts, warnings)
        if len(lines := lines.keep(counts >= _NEEDED_FIELDS)):
            yield lines
        first += len(texts)
    for faults in warnings.values():
        _log.warning("%s", faults.error())


def _with_plain_spaces(texts: list[str]) -> tuple[pa.Array, Mask]:
    column = strings(texts)
    is_unclear = mask_of(pc.match_substring_regex(column, _UNUSUAL_SPACE))
    if not is_unclear.any():
        return column, is_unclear
    for row in np.flatnonzero(is_unclear).tolist():
        words = split_words(texts[row])
        theirs = [word for word in texts[row].replace("\t", " ").split(" ") if word]
        texts[row], is_unclear[row] = " ".join(words), len(words) != len(theirs)
    return strings(texts), is_unclear
