"""Glossaries: a table with the two languages as its columns, or TBX."""

import logging
import re
from collections.abc import Iterable, Iterator
from os import PathLike
from pathlib import Path
from typing import NamedTuple

from lrhiero.config.inputs import BitextFile, BitextFormat
from lrhiero.config.languages import UNDETERMINED
from lrhiero.corpus.reading.formats.cells import IDS, other_than_text
from lrhiero.corpus.reading.formats.columns import Table
from lrhiero.corpus.reading.formats.lines import LinesAtFault
from lrhiero.corpus.reading.formats.records import flattened, is_one_object, load_json
from lrhiero.corpus.reading.formats.sheets import read_tables
from lrhiero.corpus.reading.formats.sniffing import binary_format, detect_format, start_of
from lrhiero.corpus.reading.formats.tbx import ROOTS, read_tbx
from lrhiero.corpus.reading.formats.titles import is_header
from lrhiero.corpus.reading.text import format_suffix, normalize, single_spaces
from lrhiero.errors import InputError

logger = logging.getLogger(__name__)

MAX_TERMS = 1_000_000
MAX_TERM_LENGTH = 1000

_TBX = re.compile(rf"\s*<(?s:.*?)(?<=<)(?:!DOCTYPE\s+|\w+:)?(?:{'|'.join(ROOTS)})[\s>]")
_TABLES = ("tsv", "csv", "bars", "workbook", "json", "parquet")
_KINDS = "a glossary is a table with the two languages as its columns, or TBX"


class Term(NamedTuple):
    source: str
    target: str
    line: int
    """From 1. In a workbook, a Parquet file or one JSON object, the row."""


def read_glossary(
    path: str | PathLike[str], source_language: str | None, target_language: str | None
) -> list[Term]:
    """The terms in the file's order, in NFC and with single spaces. Each source comes once.

    Of a source term that is listed twice the first counts, and in TBX the one of the best status.
    Terms that differ in case are different terms. Without languages, the first is the source.
    """
    file = BitextFile.at(Path(path))
    languages = source_language or UNDETERMINED, target_language or UNDETERMINED
    try:
        terms = _of_tbx(file, languages) if _is_tbx(file) else _of_tables(file, languages)
    except InputError as error:
        if "`encoding" not in error.cause:
            raise
        cause = re.split(r"; |, or ", error.cause)[0]  # A glossary has no settings.
        raise InputError(f"{cause}; save it as UTF-8", error.path, error.line) from None
    if not terms:
        raise InputError(f"no term has a translation; {_KINDS}", file.local)
    return terms


def _is_tbx(file: BitextFile) -> bool:
    if binary_format(file):
        return False
    return format_suffix(file.local) == ".tbx" or bool(_TBX.match(start_of(file)))


def _of_tbx(file: BitextFile, languages: tuple[str, str]) -> list[Term]:
    pairs = read_tbx(file, None if UNDETERMINED in languages else languages)
    pairs.sort(key=lambda pair: pair[0].status)
    terms = (Term(source.text, target, source.line) for source, target in pairs)
    return sorted(_distinct(terms, file.local), key=lambda term: term.line)


def _of_tables(file: BitextFile, languages: tuple[str, str]) -> list[Term]:
    table_format = _table_format(file)
    if table_format == "json" and (mapping := _mapping(file)):
        return _distinct(mapping, file.local)
    tables = read_tables(file, table_format, languages)
    return _distinct((term for table in tables for term in _terms_of(table)), file.local)


def _mapping(file: BitextFile) -> list[Term]:
    """Of one JSON object with the source terms as its keys. `{"de": …, "en": …}` is a record."""
    whole = load_json(file) if is_one_object(start_of(file)) else None
    if not isinstance(whole, dict) or not all(isinstance(text, str) for text in whole.values()):
        return []
    if is_header(list(whole)[:2], ()):
        return []
    pairs = enumerate(flattened(whole, file.local).items(), 1)
    return [Term(normalize(s), t, number) for number, (s, t) in pairs if s.strip() and t.strip()]


def _table_format(file: BitextFile) -> BitextFormat:
    try:
        found = detect_format(file)
    except InputError as error:
        if "`format`" not in error.cause:
            raise
        return "csv"  # Too few rows to tell it by. One without a separator is named later.
    if found not in _TABLES:
        raise InputError(f"this file's format is {found}; {_KINDS}", file.local)
    return found


def _terms_of(table: Table) -> Iterator[Term]:
    path, separator = table.sheet.name, table.sheet.separator
    source, target = _columns(table)
    lone, wide, unfinished = (LinesAtFault(path) for _ in range(3))
    for line, cells in table.rows(source, target):
        filled = [cell for cell in cells if cell.strip()]
        if not filled or (cells[0].startswith("#") and (len(filled) == 1 or cells[0][1:2] == " ")):
            continue
        sides = [cells[at - 1].strip() if at <= len(cells) else "" for at in (source, target)]
        # After a tab there may be a comment, as in OmegaT. A comma may be part of a term.
        if separator not in ("", "a tab") and "".join(cells[table.width :]).strip():
            wide.add(line, f"{len(cells)} columns where {table.width} were expected")
        elif all(sides):
            yield Term(sides[0], sides[1], line)
        elif separator and len(cells) == 1:
            lone.add(line, f"{filled[0].strip()[:50]!r} has no second column")
        elif any(sides):
            unfinished.add(line, f"{''.join(sides)[:50]!r} has an empty cell beside it")
    if lone:
        raise lone.error(f"a term and its translation are separated by {separator}")
    if wide:
        raise wide.error(f"a term that holds {separator} needs quotes")
    if unfinished:
        logger.warning("%s", unfinished.error("such a row is left out"))


def _columns(table: Table) -> tuple[int, int]:
    """Terms are too short to tell from keys and notes, so without a header their place decides."""
    if not table.titles:
        is_numbered = table.width > 2 and other_than_text(table.columns[0].cells) == IDS
        return 1 + is_numbered, 2 + is_numbered
    try:
        return table.choose()
    except InputError as error:
        named = [c.number for c in table.text_columns if c.title.language]
        if len(named) == 2 and UNDETERMINED in table.languages:
            return named[0], named[1]
        titles = ("source", "target") if UNDETERMINED in table.languages else table.languages
        cause = f"{error.cause.partition('; ')[0]}; head two of them {' and '.join(titles)}"
        raise InputError(cause, error.path, error.line) from None


def _distinct(terms: Iterable[Term], path: Path) -> list[Term]:
    chosen: dict[str, Term] = {}
    repeated = LinesAtFault(path)
    for count, (source, target, line) in enumerate(terms, 1):
        if count > MAX_TERMS:
            raise InputError(f"a glossary may have {MAX_TERMS:,} terms", path, line)
        if max(len(source), len(target)) > MAX_TERM_LENGTH:
            raise InputError(f"a term may have {MAX_TERM_LENGTH:,} characters", path, line)
        # A no-break space is kept only where it is written out. In the source it would never match.
        term = Term(" ".join(source.split()), single_spaces(target), line)
        if (first := chosen.setdefault(term.source, term)).target != term.target:
            repeated.add(line, f"{term.source!r} is {first.target!r} by line {first.line}")
    if repeated:
        logger.warning("%s", repeated.error("a term's other translations are not used"))
    return list(chosen.values())
