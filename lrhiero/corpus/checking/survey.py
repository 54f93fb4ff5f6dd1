"""One pass over a text, which finds its damage and keeps an even sample. Memory does not grow."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from lrhiero.config.inputs import File
from lrhiero.corpus.checking.slips import Slip, SlipFinder
from lrhiero.corpus.checking.symptoms import SymptomFinder
from lrhiero.corpus.reading.text import read_lines, split_words
from lrhiero.errors import InputError
from lrhiero.progress import track

_BLOCK_LINES = 500
_MAX_CHARACTERS = 2000
_CHARACTERS_TO_FIND = 60


class Row(NamedTuple):
    number: int
    sides: Sequence[str]


class Survey:
    def __init__(self, files: Sequence[File], sample_size: int) -> None:
        """`files` holds the sides in their order. The last may hold several."""
        self.files = files
        self.sample: list[Row] = []
        self.step = 1
        """Lines from one of the sample to the next."""
        self._sample_size = sample_size
        self._lines = 0
        self._symptoms: list[SymptomFinder] = []
        self._slips: list[SlipFinder] = []

    def read(self, rows: Iterable[Sequence[str]]) -> None:
        """It ends at an error, which the check of the files reports.

        The lines so far still count: they tell where a file with too few lines has lost one.
        """
        waiting: list[Sequence[str]] = []
        with suppress(InputError):
            for row in track(rows, f"looking over {self.files[0].local.name}", "lines"):
                waiting.append([side[:_MAX_CHARACTERS] for side in row])
                if len(waiting) == 2 * _BLOCK_LINES:  # So that the last block is no short one.
                    self._add(waiting[:_BLOCK_LINES])
                    del waiting[:_BLOCK_LINES]
        if waiting:
            self._add(waiting)

    def warnings(self) -> Iterator[str]:
        for side, finder in enumerate(self._symptoms):
            for number, line, message in finder.outbreaks():
                yield self.about(side, number, line, message)
        for side, slips in enumerate(self._slips, 1):
            for slip in slips.slips():
                yield self.about(
                    0, slip.first, slip.source, self._describe(slip, side, slips.lines)
                )

    def about(self, side: int, number: int, text: str, message: str) -> str:
        """A message that starts with the place of the pair `number`, where `side` has `text`."""
        file = self.file_of(side)
        if (line := _line_of(file, number, text)) is None:
            return f"{shown(file.local)}, sentence {number}: {message}"
        return str(InputError(message, shown(file.local), line))

    def file_of(self, side: int) -> File:
        return self.files[min(side, len(self.files) - 1)]

    def name_of(self, side: int) -> str:
        """What to call a target side in a message about the source."""
        return str(shown(self.file_of(side).local)) if len(self.files) > 1 else "the target side"

    def _add(self, rows: list[Sequence[str]]) -> None:
        sides = list(zip(*rows, strict=False))
        if not self._symptoms:
            self._symptoms = [SymptomFinder() for _ in sides]
            self._slips = [SlipFinder() for _ in sides[1:]]
        for finder, lines in zip(self._symptoms, sides, strict=False):
            finder.add(self._lines + 1, lines)
        for slips, lines in zip(self._slips, sides[1:], strict=False):
            slips.add(sides[0], lines)
        numbered = map(Row._make, enumerate(rows, self._lines + 1))
        self.sample += islice(numbered, -self._lines % self.step, None, self.step)
        while len(self.sample) > self._sample_size:
            self.sample, self.step = self.sample[::2], 2 * self.step
        self._lines += len(rows)

    def _describe(self, slip: Slip, side: int, lines_seen: int) -> str:
        other = self.name_of(side)
        extent = "from about here on"
        if slip.last < lines_seen:
            extent = f"for about {slip.lines:,} lines from here"
        if slip.offset is None:
            cause = (
                f"the sides are out of step: {extent}, {other} has no translation of these lines"
            )
            return f"{cause} near them; it may have lost lines, or be in another order"
        lines = "a line" if abs(slip.offset) == 1 else f"{abs(slip.offset)} lines"
        cause = f"the sides slip by {lines}: {extent}, each translation in {other} comes that much"
        direction = "later" if slip.offset > 0 else "earlier"
        return f"{cause} {direction}; look for a line that was lost, added or split"


def shown(path: Path) -> Path:
    """Short, as the report shows it too."""
    return path.relative_to(Path.cwd()) if path.is_relative_to(Path.cwd()) else path


def _line_of(file: File, number: int, text: str) -> int | None:
    """Headers and markup put a sentence on a later line than its number. Some files have none."""
    wanted = text[:_CHARACTERS_TO_FIND].strip()
    with suppress(InputError):
        for at, line in islice(
            enumerate(read_lines(file.local, file.encoding), 1), number - 1, None
        ):
            if wanted in " ".join(split_words(line)):
                return at
    return None
