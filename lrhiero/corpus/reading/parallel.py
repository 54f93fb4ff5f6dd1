"""Reading a training corpus or an evaluation set, whatever files it is made of."""

import logging
import re
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any, NamedTuple

from lrhiero.config.corpus import Corpus, EvaluationSet, files_in
from lrhiero.config.inputs import File
from lrhiero.corpus.reading.builtin import read_gettext_corpus
from lrhiero.corpus.reading.formats.alignments import read_alignments
from lrhiero.corpus.reading.formats.bitext import read_bitext, start_of
from lrhiero.corpus.reading.formats.lines import LinesAtFault, in_step
from lrhiero.corpus.reading.formats.wmt import Segments, is_sgml, read_sgml
from lrhiero.corpus.reading.link_check import LinkChecker
from lrhiero.corpus.reading.links import Links, symmetrize
from lrhiero.corpus.reading.text import read_lines, split_words
from lrhiero.errors import InputError

logger = logging.getLogger(__name__)

_ASCII_TOKEN = re.compile(r"[^ \t]+")
_UNUSUAL_SPACE = re.compile(r"[^\S \t]")
_IRREGULAR_GAP = re.compile(r"\t|  ")


class RawPair(NamedTuple):
    """A sentence and its translation as they were typed, but with single spaces."""

    source: str
    target: str
    links: Links | None = None
    """None if the corpus has no alignment, and empty if this pair has none that can be used."""


def corpus_name(corpus: Corpus) -> str:
    return corpus.builtin or next(files_in((corpus.source, corpus.bitext))).local.name


def read_corpus(corpus: Corpus, languages: tuple[str, str]) -> Iterator[RawPair]:
    """Every pair, usable or not. Some faults are raised only when all has been read."""
    files: list[tuple[Path, Iterable[Any]]]
    if corpus.source and corpus.target:
        files = [(file.local, _read_side(file)) for file in (corpus.source, corpus.target)]
    elif corpus.bitext:
        files = [(corpus.bitext.local, (row[:2] for row in read_bitext(corpus.bitext, languages)))]
    else:
        files = [(Path("gettext"), read_gettext_corpus(languages))]
    spacing = [_SpacingChecker(path) for path, _ in (files[0], files[-1])]
    checkers = [LinkChecker(file) for file in corpus.alignment]
    files += [(file.local, read_alignments(file)) for file in corpus.alignment]

    for number, row in enumerate(in_step(files), 1):
        source, target, *written = row if corpus.source else (*row[0], *row[1:])
        words = split_words(source), split_words(target)
        links: Links | None = None
        if written:
            links = []
            if spacing[0].is_clear(source, number) & spacing[1].is_clear(target, number):
                links, *other = (c.fit(w, *words) for c, w in zip(checkers, written, strict=True))
                links = symmetrize(links, other[0]) if other else links
        yield RawPair(" ".join(words[0]), " ".join(words[1]), links)
    for side in spacing:
        side.warn()
    for checker in checkers:
        checker.finish()


def read_set(files: EvaluationSet, languages: tuple[str, str]) -> list[tuple[str, ...]]:
    """Rows of a source sentence and its references, with single spaces."""
    rows: Iterable[tuple[str, ...]]
    if files.source:
        path, rows = files.source.local, _read_references(files.source, files.references)
    elif files.bitext:
        path, rows = files.bitext.local, read_bitext(files.bitext, languages)
    rows = [tuple(" ".join(split_words(text)) for text in row) for row in rows]
    if not any(row[0] for row in rows):
        raise InputError("there is no sentence to translate", path)

    blank = LinesAtFault(files.references[0].local if len(files.references) == 1 else path)
    for number, row in enumerate(rows, 1):
        if not all(row[1:]):
            blank.add(number, "a reference for this sentence is blank")
    if blank:
        logger.warning("%s", blank.error())
    return rows


def _read_side(file: File) -> Iterator[str]:
    if is_sgml(start_of(file)):
        yield from read_sgml(file)[0].values()
    else:
        yield from read_lines(file.local, file.encoding)


def _read_references(source: File, references: Iterable[File]) -> Iterator[tuple[str, ...]]:
    """SGML references are matched to an SGML source by their ids; all else goes by order."""
    source_segments = read_sgml(source)[0] if is_sgml(start_of(source)) else None
    files: list[tuple[Path, Iterable[str]]] = [(source.local, _read_side(source))]
    for file in references:
        if is_sgml(start_of(file)):
            files += [(file.local, _in_order(s, source_segments, file)) for s in read_sgml(file)]
        else:
            files.append((file.local, read_lines(file.local, file.encoding)))
    return in_step(files)


def _in_order(segments: Segments, source: Segments | None, file: File) -> Iterable[str]:
    if source is None or len(source) != len(segments):
        return segments.values()
    for document, segment in source:
        if (document, segment) not in segments:
            raise InputError(f"segment {segment} of document {document!r} is missing", file.local)
    return [segments[key] for key in source]


class _SpacingChecker:
    """Finds white space that the user's aligner may have counted otherwise than we do."""

    def __init__(self, path: Path) -> None:
        self._unclear, self._irregular = LinesAtFault(path), LinesAtFault(path)

    def is_clear(self, line: str, number: int) -> bool:
        unusual = _UNUSUAL_SPACE.search(line)
        if unusual and len(_ASCII_TOKEN.findall(line)) != len(split_words(line)):
            code = ord(unusual[0])
            self._unclear.add(number, f"the white space U+{code:04X} could shift the alignment")
            return False
        if _IRREGULAR_GAP.search(line.strip()):
            self._irregular.add(number, "a tab or a doubled space is taken as one space")
        return True

    def warn(self) -> None:
        if self._unclear:
            advice = "such pairs are left out: make it a plain space or remove it, and align again"
            logger.warning("%s", self._unclear.error(advice))
        if self._irregular:
            advice = "the alignment's indices are shifted if your aligner did otherwise"
            logger.warning("%s", self._irregular.error(advice))
