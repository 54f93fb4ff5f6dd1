"""Reading parses in whichever of the four formats they come."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import chain, islice
from pathlib import Path

from lrhiero.config.inputs import File
from lrhiero.config.labels import LabelSettings
from lrhiero.corpus.reading.text import read_lines, split_words
from lrhiero.errors import InputError
from lrhiero.labels.formats.brackets import is_indented, is_missing_tree, read_brackets
from lrhiero.labels.formats.conll import (
    CHUNK_TAG,
    CONLLU_COLUMNS,
    conllu_columns,
    read_chunks,
    read_conllu,
)
from lrhiero.labels.formats.moses_xml import TREE_TAG, read_moses_xml
from lrhiero.labels.parse import Parse

_SAMPLE_LINES = 1000


def read_parses(file: File, settings: LabelSettings) -> Iterator[Parse]:
    return parses_in(read_lines(file.local, file.encoding), file.local, settings)


def parses_in(lines: Iterable[str], origin: Path | str, settings: LabelSettings) -> Iterator[Parse]:
    """A parse for each sentence. The first lines tell the format."""
    remaining = iter(lines)
    sample = list(islice(remaining, _SAMPLE_LINES))
    numbered = enumerate(chain(sample, remaining), 1)
    telling = [line.strip() for line in sample if not is_missing_tree(line)]
    if _most([line for line in telling if not line.startswith("#")], _is_conllu):
        yield from read_conllu(numbered, origin, settings.function_tags)
    elif _most(telling, _is_chunk):
        yield from read_chunks(numbered, origin)
    elif any(map(TREE_TAG.search, telling)):
        yield from read_moses_xml(numbered, origin)
    elif not telling or _most(telling, lambda line: line.startswith(("(", ")"))):
        yield from read_brackets(numbered, origin, settings.function_tags, is_indented(sample))
    else:
        raise InputError(
            "expected bracketed trees, Moses <tree> XML, CoNLL chunks or CoNLL-U",
            origin,
            next(number for number, line in numbered if not is_missing_tree(line)),
        )


def _most(lines: Sequence[str], test: Callable[[str], bool]) -> bool:
    """Not all, so that a faulty line is refused by its own reader, with its own number."""
    return 2 * sum(map(test, lines)) >= len(lines) > 0


def _is_conllu(line: str) -> bool:
    columns = conllu_columns(line)
    return len(columns) == CONLLU_COLUMNS and columns[0].isdecimal()


def _is_chunk(line: str) -> bool:
    columns = split_words(line)
    return 2 <= len(columns) <= 4 and CHUNK_TAG.fullmatch(columns[:3][-1]) is not None
