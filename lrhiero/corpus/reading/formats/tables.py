"""Bitexts with a pair on each line: TSV, CSV and `source ||| target`."""

import csv
import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, islice
from pathlib import Path

from lrhiero.config.inputs import File
from lrhiero.corpus.reading.formats.columns import Row, Sheet
from lrhiero.corpus.reading.formats.lines import first_of
from lrhiero.corpus.reading.formats.titles import is_header
from lrhiero.corpus.reading.text import read_lines
from lrhiero.errors import InputError

BARS = re.compile(r"(?<!\S)\|\|\|(?!\S)")
FEWEST_EVEN_ROWS = 6
"""Fewer sentences could have equally many commas by chance."""

_SAMPLE_LINES = 1000
_QUOTED_CELL = re.compile(r'"(?:[^"]|"")*+"')
_TAB_SEPARATED_CELL = re.compile(rf"{_QUOTED_CELL.pattern}(?![^\t\n])|[^\t\n]+")
_SEPARATORS = {"\t": "a tab", ";": "a semicolon", ",": "a comma", "|": "|"}


def read_separated(file: File, table_format: str) -> Sheet:
    path, lines = file.local, read_lines(file.local, file.encoding)
    if table_format == "bars":
        return Sheet(path, enumerate(map(BARS.split, lines), 1), separator="|||")
    sample = first_of(lines, _SAMPLE_LINES, len)
    delimiter = _likely_delimiter(sample) if table_format == "csv" else "\t"
    if table_format == "csv" or _is_from_spreadsheet(sample):
        rows = _read_quoted(chain(sample, lines), delimiter, _is_padded(sample, delimiter), path)
    else:
        rows = enumerate((line.split("\t") for line in chain(sample, lines)), 1)
    return Sheet(path, rows, separator=_SEPARATORS[delimiter])


def is_csv(start: str, needs_header: bool) -> bool:
    """For a file whose name does not say so: whether its first rows are equally wide."""
    lines = [line for line in re.split(r"[\r\n]+", start)[:_SAMPLE_LINES] if line.strip()]
    try:
        rows = list(islice(csv.reader(lines, delimiter=_likely_delimiter(lines)), 20))
    except csv.Error:
        return False
    if len(rows) < 2 or len(rows[0]) < 2:
        return False
    return is_header(rows[0], ()) or (not needs_header and len(set(map(len, rows))) == 1)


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

    return max(_SEPARATORS, key=regular_lines)


def _is_padded(sample: Sequence[str], delimiter: str) -> bool:
    """Whether quoted cells start after a space, as in `"ja", "yes"`."""
    text, mark = "\n".join(sample), re.escape(delimiter)
    rest = re.sub(rf"(?m)(^|{mark} +){_QUOTED_CELL.pattern}(?={mark}|$)", "", text)
    return f'{delimiter} "' in _QUOTED_CELL.sub('"', text) and '"' not in rest


def _read_quoted(
    lines: Iterable[str], delimiter: str, is_padded: bool, path: Path
) -> Iterator[Row]:
    without_returns = (line.replace("\r", " ") + "\n" for line in lines)
    reader = csv.reader(
        without_returns, delimiter=delimiter, skipinitialspace=is_padded, strict=True
    )
    start = 1
    try:
        for cells in reader:
            yield start, cells
            start = reader.line_num + 1
    except csv.Error as error:
        raise InputError(
            f"the quotes do not follow the rules of CSV ({error})", path, start
        ) from None
