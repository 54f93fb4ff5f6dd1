"""A tokenised training pair, why it may be dropped, and a file to keep many of them in."""

import hashlib
import json
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

from lrhiero.config.corpus import CleaningSettings
from lrhiero.corpus.reading.text import read_prepared, write_lines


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

    @property
    def origin(self) -> tuple[int, int]:
        return self.corpus, self.number

    def digest(self, purpose: bytes = b"") -> bytes:
        """A hash of the text alone, so that choices made by it outlast a change of order."""
        text = f"{self.raw_source}\t{self.raw_target}".encode(errors="replace")
        return hashlib.blake2b(text, digest_size=12, person=purpose).digest()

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

    def __init__(self, path: Path, pairs: Iterable[TrainingPair]) -> None:
        self._path = path
        write_lines(path, (json.dumps(pair, ensure_ascii=False) for pair in pairs))
        self._count = sum(1 for _ in read_prepared(path))

    def __len__(self) -> int:
        return self._count

    def __iter__(self) -> Iterator[TrainingPair]:
        return (TrainingPair(*json.loads(line)) for line in read_prepared(self._path))
