"""A tokenised training pair, why it may be dropped, and a file to keep many of them in."""

import hashlib
import marshal
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from lrhiero.config.corpus import CleaningSettings
from lrhiero.corpus.reading.text import NO_BREAK_SPACES


class TrainingPair(NamedTuple):
    corpus: int
    number: int
    """Of the sentence in its corpus. Both count from 1."""
    raw_source: str
    raw_target: str
    source: list[str]
    target: list[str]
    links: str | None
    """In Pharaoh form; None if the corpus has no alignment."""
    anchors: str = ""
    """The links between class tokens, which no aligner has to guess."""
    plain_target: str | None = None
    """The target without its marks, and with masks for its literals, if it has any."""
    doubtful: Sequence[tuple[str, bool]] = ()
    """What may be a literal in the source, and whether the target has it too."""

    @property
    def origin(self) -> tuple[int, int]:
        return self.corpus, self.number

    def digest(self, purpose: bytes = b"") -> bytes:
        """A hash of the text alone, so that choices made by it outlast a change of order."""
        text = f"{self.raw_source}\t{self.raw_target}"
        for space in NO_BREAK_SPACES:
            text = text.replace(space, " ")
        return hashlib.blake2b(
            text.encode(errors="replace"), digest_size=12, person=purpose
        ).digest()

    def fault(self, cleaning: CleaningSettings) -> str | None:
        """Why this pair cannot be trained on."""
        shorter, longer = sorted((len(self.source), len(self.target)))
        if shorter == 0:
            return "empty side"
        if longer > cleaning.max_length:
            return "too long"
        if longer > cleaning.max_ratio * shorter:
            return "length ratio"
        return "no links" if self.links == "" else None


class PairFile:
    """Pairs that can be gone through several times without being held in memory."""

    _BATCH = 1000

    def __init__(self, path: Path, pairs: Iterable[TrainingPair]) -> None:
        self._path, self._count, self._sizes = path, 0, list[int]()
        rows = map(tuple, pairs)
        # Only this process reads the file, and marshal is several times as fast as JSON.
        with path.open("wb") as file:
            while batch := list(islice(rows, self._BATCH)):
                self._sizes.append(file.write(marshal.dumps(batch)))
                self._count += len(batch)

    def __len__(self) -> int:
        return self._count

    def __iter__(self) -> Iterator[TrainingPair]:
        with self._path.open("rb") as file:
            for size in self._sizes:
                yield from map(TrainingPair._make, marshal.loads(file.read(size)))
