"""Reading several files in step, and reporting on many lines in one message."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import islice, zip_longest
from pathlib import Path
from typing import Any, TypeVar

from lrhiero.errors import InputError

_LINES_LISTED = 5
_SAMPLE_CHARACTERS = 1_000_000

_Item = TypeVar("_Item")


def first_of(items: Iterator[_Item], count: int, size: Callable[[_Item], int]) -> list[_Item]:
    """A sample, which has fewer items if they are very long."""
    sample, room = [], _SAMPLE_CHARACTERS
    for item in islice(items, count):
        sample.append(item)
        if (room := room - size(item)) < 0:
            break
    return sample


def in_step(files: Sequence[tuple[Path, Iterable[Any]]]) -> Iterator[tuple[Any, ...]]:
    """Zip the sentences of files, and refuse unequal counts. Surplus blank lines are no fault."""
    full, surplus = 0, [0] * len(files)
    has_surplus = False
    for row in zip_longest(*(sentences for _, sentences in files)):
        if None not in row:
            full += 1
            yield row
            continue
        surplus = [count + (item is not None) for count, item in zip(surplus, row, strict=True)]
        has_surplus |= any(item.strip() if isinstance(item, str) else item for item in row)
    if has_surplus:
        each = ", ".join(
            f"{path} has {full + n}" for (path, _), n in zip(files, surplus, strict=True)
        )
        raise InputError(f"these files must have the same number of lines, but {each}")


@dataclass
class LinesAtFault:
    """The lines of one file that have the same kind of fault, told by the first of them."""

    path: Path
    cause: str = ""
    count: int = 0
    first_lines: list[int] = field(default_factory=list)

    def __bool__(self) -> bool:
        return self.count > 0

    def add(self, line: int, cause: str) -> None:
        self.cause = self.cause or cause
        self.count += 1
        if self.count <= _LINES_LISTED:
            self.first_lines.append(line)

    def error(self, advice: str = "") -> InputError:
        first, *others = self.first_lines
        also = ", ".join(map(str, others))
        if self.count > _LINES_LISTED:
            also += f" and {self.count - _LINES_LISTED:,} more"
        also = f" (also line{'s' * (len(others) > 1)} {also})" if others else ""
        return InputError(f"{self.cause}{also}{advice and '; '}{advice}", self.path, first)
