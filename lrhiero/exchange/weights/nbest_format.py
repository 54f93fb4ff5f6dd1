"""N-best lists in the format of Moses: `sentence ||| text ||| name= value ... ||| score`."""

import logging
import re
from collections.abc import Iterator
from itertools import chain, islice
from pathlib import Path
from typing import NamedTuple

from lrhiero.corpus.reading.text import read_lines, split_words
from lrhiero.errors import InputError
from lrhiero.exchange.weights.feature_format import NUMBER, is_named, parse_features
from lrhiero.exchange.weights.nbest_text import decorations_of, without_unknown_marks

_log = logging.getLogger(__name__)

_SAMPLE_ENTRIES = 1000
_SEPARATOR = "|||"
_SCORE = re.compile(rf"\s*{NUMBER}\s*")


class NBestEntry(NamedTuple):
    sentence: int
    """Counted from 0."""
    text: str
    features: dict[str, float]
    score: float | None


def format_entry(entry: NBestEntry) -> str:
    """A whole line. Words are written as they are, even `|||`."""
    features = " ".join([f"{name}= {value:.8g}" for name, value in entry.features.items()])
    return f"{entry.sentence} ||| {entry.text} ||| {features} ||| {entry.score:.8g}\n"


def read_nbest(path: Path, encoding: str | None = None) -> Iterator[tuple[int, NBestEntry]]:
    """The entries in a file of ours, Moses, cdec or Joshua, each after its line number."""
    entries = _as_written(path, encoding)
    first = list(islice(entries, _SAMPLE_ENTRIES))
    decorations = decorations_of([entry.text for _, entry in first])
    for decoration in decorations:
        _log.info("%s: the entries have %s, of which the words are read", path, decoration.name)
    for number, entry in chain(first, entries):
        try:
            for decoration in decorations:
                entry = entry._replace(text=entry.text and decoration.remove(entry.text))
        except ValueError as error:
            raise InputError(str(error), path, number) from None
        yield number, entry._replace(text=without_unknown_marks(entry.text))


def _as_written(path: Path, encoding: str | None) -> Iterator[tuple[int, NBestEntry]]:
    for number, line in enumerate(read_lines(path, encoding), 1):
        if line.strip():
            try:
                yield number, parse_entry(line)
            except ValueError as error:
                raise InputError(str(error), path, number) from None


def parse_entry(line: str) -> NBestEntry:
    """Fields after the score, such as alignments, are ignored."""
    fields = line.split(_SEPARATOR)
    if len(fields) < 3:
        raise ValueError("expected `sentence number ||| translation ||| features ||| score`")
    if not fields[0].strip().isdecimal():
        raise ValueError(f"{fields[0].strip()[:40]!r} is not a sentence number")
    at = _features_field(fields)
    score = fields[at + 1] if at + 1 < len(fields) else ""
    return NBestEntry(
        int(fields[0]),
        " ".join(split_words(_SEPARATOR.join(fields[1:at]))),
        parse_features(fields[at]),
        float(score) if _SCORE.fullmatch(score) else None,
    )


def _features_field(fields: list[str]) -> int:
    """The text may hold anything, even what looks like features, so search from the right."""
    for at in range(len(fields) - 2, 2, -1):
        if _SCORE.fullmatch(fields[at + 1]) and is_named(fields[at]):
            return at
    return 2
