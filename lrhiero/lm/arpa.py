"""Writing a backoff model in the ARPA format."""

import gzip
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from lrhiero.files import atomic_file

_LINES_AT_ONCE = 1 << 15


class Block(NamedTuple):
    """Some n-grams of one order. Logarithms are to base 10."""

    words: NDArray[np.int32]
    """A row of word numbers for each n-gram."""
    log_probability: NDArray[np.floating]
    log_backoff: NDArray[np.floating]


class Section(NamedTuple):
    """All n-grams of one order."""

    size: int
    blocks: Iterable[Block]


def write_arpa(path: Path, vocabulary: Sequence[str], sections: Sequence[Section]) -> None:
    """A name that ends in `.gz` gives a compressed file."""
    if len(sections) == 1:
        sections = [*sections, Section(0, [])]  # KenLM refuses a model with no bigram section.
    pieces = _pieces(np.array([word.encode() for word in vocabulary], dtype=object), sections)
    with atomic_file(path) as partial, partial.open("wb") as file:
        if path.suffix != ".gz":
            file.writelines(pieces)
            return
        with gzip.GzipFile("", "wb", compresslevel=4, fileobj=file, mtime=0) as compressed:
            compressed.writelines(pieces)


def _pieces(spellings: NDArray[np.object_], sections: Sequence[Section]) -> Iterator[bytes]:
    yield b"\\data\\\n"
    for n, section in enumerate(sections, 1):
        yield b"ngram %d=%d\n" % (n, section.size)
    for n, section in enumerate(sections, 1):
        yield b"\n\\%d-grams:\n" % n
        for block in section.blocks:
            for start in range(0, len(block.words), _LINES_AT_ONCE):
                part = Block._make(column[start : start + _LINES_AT_ONCE] for column in block)
                yield _lines(part, spellings, with_backoff=n < len(sections))
    yield b"\n\\end\\\n"


def _lines(block: Block, spellings: NDArray[np.object_], with_backoff: bool) -> bytes:
    """One formatting call fills all lines, which is much faster than a loop over them."""
    template = b"%.7g\t" + b" ".join([b"%s"] * block.words.shape[1])
    columns = [block.log_probability, spellings[block.words]]
    if with_backoff:
        template += b"\t%.7g"
        columns.append(block.log_backoff)
    return (template + b"\n") * len(block.words) % tuple(np.column_stack(columns).ravel().tolist())
