"""Reading a training corpus or an evaluation set, whatever files it is made of."""

import logging
import re
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any, NamedTuple

from lrhiero.config.corpus import Corpus, EvaluationSet, files_in
from lrhiero.corpus.reading.builtin import read_gettext_corpus
from lrhiero.corpus.reading.formats.alignments import read_alignments
from lrhiero.corpus.reading.formats.bitext import read_bitext
from lrhiero.corpus.reading.formats.lines import LinesAtFault, in_step
from lrhiero.corpus.reading.formats.marks import with_marks_read
from lrhiero.corpus.reading.formats.sides import is_keyed, read_sides
from lrhiero.corpus.reading.link_check import LinkChecker
from lrhiero.corpus.reading.links import Links, symmetrize
from lrhiero.corpus.reading.text import single_spaces, split_words
from lrhiero.errors import InputError

logger = logging.getLogger(__name__)

_ASCII_TOKEN = re.compile(r"[^ \t]+")
_UNUSUAL_SPACE = re.compile(r"[^\S \t]")
_IRREGULAR_GAP = re.compile(r"\t|  ")
_HARMLESS_SHARE = 0.001
"""Of pairs whose links may be shifted. Sound corpora have a few."""


class RawPair(NamedTuple):
    """A sentence and its translation as they were typed, but with single spaces."""

    source: str
    target: str
    links: Links | None = None
    """None if the corpus has no alignment, and empty if this pair has none that can be used."""
    left_out: str | None = None
    """Why this line is no pair. Its text is then empty, unless the corpus has parses of it."""


def corpus_name(corpus: Corpus) -> str:
    return corpus.builtin or next(files_in((corpus.source, corpus.bitext))).local.name


def read_corpus(corpus: Corpus, languages: tuple[str, str]) -> Iterator[RawPair]:
    """Every pair, usable or not. Some faults are raised only when all has been read."""
    files: list[tuple[Path, Iterable[Any]]]
    if corpus.source and corpus.target:
        files = list(read_sides(corpus.source, [corpus.target])[:2])
    elif corpus.bitext:
        files = [(corpus.bitext.local, (row[:2] for row in read_bitext(corpus.bitext, languages)))]
    else:
        files = [(Path("gettext"), read_gettext_corpus(languages))]
    spacing = [_SpacingChecker(path) for path, _ in (files[0], files[-1])]
    checkers = [LinkChecker(file) for file in corpus.alignment]
    files += [(file.local, read_alignments(file)) for file in corpus.alignment]

    rows = in_step(files) if corpus.source else ((*row[0], *row[1:]) for row in in_step(files))
    marked = with_marks_read(rows, may_change=not (corpus.alignment or corpus.labels), sides=2)
    for number, ((source, target, *written), left_out) in enumerate(marked, 1):
        if left_out:
            yield RawPair(
                " ".join(split_words(source)) if corpus.labels else "", "", None, left_out
            )
            continue
        links: Links | None = None
        if written:
            links, words = [], (split_words(source), split_words(target))
            if spacing[0].is_clear(source, number) & spacing[1].is_clear(target, number):
                links, *other = (c.fit(w, *words) for c, w in zip(checkers, written, strict=True))
                links = symmetrize(links, other[0]) if other else links
        yield RawPair(single_spaces(source), single_spaces(target), links)
    for side in spacing:
        side.warn()
    for checker in checkers:
        checker.finish()


def read_set(files: EvaluationSet, languages: tuple[str, str]) -> list[tuple[str, ...]]:
    """Rows of a source sentence and its references, with single spaces."""
    rows: Iterable[tuple[str, ...]]
    if files.source:
        path, rows = files.source.local, in_step(read_sides(files.source, files.references))
        if is_keyed(files.source) and not files.labels:
            rows = filter(all, rows)  # As a bitext's untranslated messages are left out.
    elif files.bitext:
        path, rows = files.bitext.local, read_bitext(files.bitext, languages)
    if not files.labels:
        rows = (row for row, left_out in with_marks_read(rows, may_change=True) if not left_out)
    rows = [tuple(map(single_spaces, row)) for row in rows]
    if not any(row[0] for row in rows):
        raise InputError("there is no sentence to translate", path)

    blank = LinesAtFault(files.references[0].local if len(files.references) == 1 else path)
    for number, row in enumerate(rows, 1):
        if not all(row[1:]):
            blank.add(number, "a reference for this sentence is blank")
    if blank:
        logger.warning("%s", blank.error())
    return rows


class _SpacingChecker:
    """Finds white space that the user's aligner may have counted otherwise than we do."""

    def __init__(self, path: Path) -> None:
        self._unclear, self._irregular = LinesAtFault(path), LinesAtFault(path)
        self._lines = 0

    def is_clear(self, line: str, number: int) -> bool:
        self._lines = number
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
            is_rare = self._irregular.count < _HARMLESS_SHARE * self._lines
            level = logging.INFO if is_rare else logging.WARNING
            logger.log(level, "%s", self._irregular.error(advice))
