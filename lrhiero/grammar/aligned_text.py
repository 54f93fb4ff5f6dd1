"""Reading prepared text and its alignment as arrays of word ids, a chunk at a time."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice, zip_longest
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from lrhiero.errors import InputError
from lrhiero.grammar.lexicon import AlignedWords

MAX_SENTENCE_LENGTH = 1000

_LINKS = re.compile(rb"\s*+(?:\d{1,9}+-\d{1,9}+(?:\s++|$))*+")


class Vocabulary(dict[bytes, int]):
    """Numbers words in order of appearance."""

    def __missing__(self, word: bytes) -> int:
        self[word] = number = len(self)
        return number


@dataclass(frozen=True)
class Chunk:
    words: AlignedWords
    source_offsets: NDArray[np.int64]
    target_offsets: NDArray[np.int64]
    link_offsets: NDArray[np.int64]
    link_positions: NDArray[np.int16]
    """Two rows, source and target, of positions within each sentence."""


def read_chunks(
    source: Path,
    target: Path,
    alignment: Path,
    vocabularies: tuple[Vocabulary, Vocabulary],
    sentences: int,
) -> Iterator[Chunk]:
    paths = (source, target, alignment)
    with source.open("rb") as one, target.open("rb") as other, alignment.open("rb") as third:
        lines = zip_longest(one, other, third)
        first_line = 1
        while chunk := list(islice(lines, sentences)):
            if None in chunk[-1]:
                raise InputError(f"the files differ in length: {_line_counts(paths)}")
            sources, targets, links = zip(*chunk, strict=True)
            source_side = _encode(sources, vocabularies[0], source, first_line)
            target_side = _encode(targets, vocabularies[1], target, first_line)
            yield _link(source_side, target_side, links, alignment, first_line)
            first_line += len(chunk)


_Side = tuple[NDArray[np.int32], NDArray[np.int64]]


def _encode(lines: tuple[bytes, ...], vocabulary: Vocabulary, path: Path, first_line: int) -> _Side:
    ids: list[int] = []
    offsets = [0]
    for number, line in enumerate(lines, first_line):
        words = line.split()
        if len(words) > MAX_SENTENCE_LENGTH:
            raise InputError(
                f"{len(words)} words, and extraction takes at most {MAX_SENTENCE_LENGTH}",
                path,
                number,
            )
        ids.extend(map(vocabulary.__getitem__, words))
        offsets.append(len(ids))
    return np.array(ids, np.int32), np.array(offsets, np.int64)


def _link(
    source: _Side, target: _Side, lines: tuple[bytes, ...], path: Path, first_line: int
) -> Chunk:
    for number, line in enumerate(lines, first_line):
        if not _LINKS.fullmatch(line):
            raise InputError("expected links such as 0-1, with spaces between them", path, number)
    sentences = np.repeat(np.arange(len(lines)), [line.count(b"-") for line in lines])
    numbers = b" ".join(lines).replace(b"-", b" ").strip()
    sources, targets = np.fromstring(numbers, np.int64, sep=" ").reshape(-1, 2).T
    (source_words, source_offsets), (target_words, target_offsets) = source, target
    outside = sources >= np.diff(source_offsets)[sentences]
    outside |= targets >= np.diff(target_offsets)[sentences]
    if outside.any():
        link = outside.argmax()
        cause = f"the link {sources[link]}-{targets[link]} points outside the sentence pair"
        raise InputError(cause, path, first_line + int(sentences[link]))

    keys = np.sort(sentences << 32 | sources << 16 | targets)
    keys = keys[np.diff(keys, prepend=-1) > 0]
    sentences, sources, targets = keys >> 32, keys >> 16 & 0xFFFF, keys & 0xFFFF
    words = AlignedWords(
        source_words,
        target_words,
        source_offsets[sentences] + sources,
        target_offsets[sentences] + targets,
    )
    link_offsets = np.searchsorted(sentences, np.arange(len(lines) + 1))
    positions = np.stack([sources, targets]).astype(np.int16)
    return Chunk(words, source_offsets, target_offsets, link_offsets, positions)


def _line_counts(paths: tuple[Path, ...]) -> str:
    def count(path: Path) -> int:
        with path.open("rb") as lines:
            return sum(1 for _ in lines)

    return ", ".join(f"{path} has {count(path)} lines" for path in paths)
