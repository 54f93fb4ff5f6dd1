"""Bitexts with a pair on each line: TSV, CSV and `source ||| target`."""

import csv
import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, islice
from pathlib import Path

from lrhiero.config.inputs import BitextFile
from lrhiero.config.languages import base_language, is_language_code
from lrhiero.corpus.reading.formats.lines import LinesAtFault
from lrhiero.corpus.reading.text import read_lines
from lrhiero.errors import InputError

BARS = re.compile(r"(?<!\S)\|\|\|(?!\S)")

_SAMPLE_LINES = 1000
_MAX_HEADER_ROW = 10
_QUOTED_CELL = re.compile(r'"(?:[^"]|"")*+"')
_TAB_SEPARATED_CELL = re.compile(rf"{_QUOTED_CELL.pattern}(?![^\t\n])|[^\t\n]+")
_SOURCE_TITLES = {"source", "src"}
_TARGET_TITLES = {"target", "tgt", "trg", "reference", "translation"}

_Row = tuple[int, list[str]]
"""A line number and the cells."""


def read_table(
    file: BitextFile, table_format: str, languages: tuple[str, str]
) -> Iterator[tuple[str, str]]:
    """A blank line is an empty pair, so that the lines of an alignment still correspond."""
    rows = _read_rows(file, table_format)
    first_rows = _up_to_possible_header(rows)
    titled = _titled_columns(first_rows[-1][1], languages) if first_rows else None
    columns = file.columns or titled
    source, target = columns or (1, 2)
    separator = {"tsv": "a tab", "csv": "a comma", "bars": "|||"}[table_format]

    too_few, too_many = LinesAtFault(file.local), LinesAtFault(file.local)
    for number, cells in rows if titled else chain(first_rows, rows):
        if not "".join(cells).strip():
            yield "", ""
        elif len(cells) < max(source, target):
            too_few.add(number, f"there is no column {max(source, target)}")
        elif not columns and "".join(cells[2:]).strip():
            too_many.add(number, f"{len(cells)} columns where two were expected")
        else:
            yield cells[source - 1], cells[target - 1]
    if too_few:
        other = "; for commas or semicolons write `format: csv`" * (table_format == "tsv")
        raise too_few.error(f"the source and the target are separated by {separator}{other}")
    if too_many:
        raise too_many.error(
            "name the two to read, as in `columns: [1, 2]`, "
            f"or use a file for each side if {separator} is part of the text"
        )


def header_languages(file: BitextFile, table_format: str) -> list[str]:
    """The titles of the columns, if all of them are language codes."""
    first_rows = _up_to_possible_header(_read_rows(file, table_format))
    titles = [cell.strip() for _, cells in first_rows[-1:] for cell in cells]
    return titles if all(map(is_language_code, titles)) else []


def _up_to_possible_header(rows: Iterator[_Row]) -> list[_Row]:
    """Above it may stand rows with one cell at most: a sheet's title, or Excel's `sep=;`."""
    first_rows = []
    for row in islice(rows, _MAX_HEADER_ROW):
        first_rows.append(row)
        if sum(bool(cell.strip()) for cell in row[1]) > 1:
            break
    return first_rows


def _titled_columns(cells: Sequence[str], languages: tuple[str, str]) -> tuple[int, int] | None:
    """The columns that a header row gives to the source and the target."""
    titles = [cell.strip() for cell in cells]
    names = [base_language(title) if is_language_code(title) else title.lower() for title in titles]
    found = []
    for language, usual in zip(languages, (_SOURCE_TITLES, _TARGET_TITLES), strict=True):
        candidates = [n for n, title in enumerate(titles, 1) if title == language]
        candidates += [
            n for n, name in enumerate(names, 1) if name in {base_language(language), *usual}
        ]
        found += candidates[:1]
    return (found[0], found[1]) if len(set(found)) == 2 else None


def _read_rows(file: BitextFile, table_format: str) -> Iterator[_Row]:
    lines = read_lines(file.local, file.encoding)
    if table_format == "bars":
        return enumerate(map(BARS.split, lines), 1)
    sample = list(islice(lines, _SAMPLE_LINES))
    if table_format == "csv":
        return _read_quoted(chain(sample, lines), _likely_delimiter(sample), file.local)
    if _is_from_spreadsheet(sample):
        return _read_quoted(chain(sample, lines), "\t", file.local)
    return enumerate((line.split("\t") for line in chain(sample, lines)), 1)


def _is_from_spreadsheet(sample: Sequence[str]) -> bool:
    """In plain TSV quotes are text. Spreadsheets quote all cells, double the quotes in one, or
    quote a tab or line break that would leave rows of unequal width."""
    text = "\n".join(sample)
    cells = _TAB_SEPARATED_CELL.findall(text)
    with_quotes = [cell for cell in cells if '"' in cell]
    if not with_quotes or not all(map(_QUOTED_CELL.fullmatch, with_quotes)):
        return False
    if len(with_quotes) == len(cells) or any('""' in cell[1:-1] for cell in with_quotes):
        return True
    return _has_even_rows(_TAB_SEPARATED_CELL.sub("cell", text)) and not _has_even_rows(text)


def _has_even_rows(text: str) -> bool:
    return len({line.count("\t") for line in text.split("\n") if line.strip()}) == 1


def _likely_delimiter(sample: Sequence[str]) -> str:
    """The one that stands outside quotes equally often on the most lines."""
    unquoted = _QUOTED_CELL.sub("", "\n".join(sample)).split("\n")

    def regular_lines(delimiter: str) -> int:
        counts = [line.count(delimiter) for line in unquoted if delimiter in line]
        return max(map(counts.count, set(counts)), default=0)

    return max("\t;,", key=regular_lines)


def _read_quoted(lines: Iterable[str], delimiter: str, path: Path) -> Iterator[_Row]:
    without_returns = (line.replace("\r", " ") + "\n" for line in lines)
    reader = csv.reader(without_returns, delimiter=delimiter, strict=True)
    start = 1
    try:
        for cells in reader:
            yield start, cells
            start = reader.line_num + 1
    except csv.Error as error:
        raise InputError(
            f"the quotes do not follow the rules of CSV ({error})", path, start
        ) from None
