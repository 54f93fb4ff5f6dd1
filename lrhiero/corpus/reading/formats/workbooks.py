"""Excel's and OpenDocument's workbooks, read as streams of rows."""

import posixpath
import re
from collections.abc import Iterable, Iterator
from itertools import groupby, islice
from pathlib import Path
from xml.etree.ElementTree import Element

from lrhiero.config.inputs import File
from lrhiero.corpus.reading.archives import allowed_size, member_names, member_path, too_large
from lrhiero.corpus.reading.formats.columns import MAX_COLUMNS, Row, Sheet
from lrhiero.corpus.reading.formats.xml import read_elements
from lrhiero.corpus.reading.text import normalize
from lrhiero.errors import InputError

MAX_ROWS = 1_048_576
"""As in Excel."""
MAX_TEXTS = 2_000_000

_ESCAPE = re.compile(r"_x([0-9A-Ca-cE-Fe-f][0-9A-Fa-f]{3})_")
_SPACES = {"s", "tab", "line-break"}

_Cells = Iterable[tuple[int, str]]
"""The filled cells of a row, by their column from 0."""


def read_workbook(path: Path) -> Iterator[tuple[str, bool, Sheet]]:
    """Each sheet with its name, and whether it is shown. Empty rows are left out."""
    read = _of_excel if "xl/workbook.xml" in member_names(path) else _of_open_document
    for name, is_shown, rows in read(path):
        place = Path(f"{path}, sheet {name!r}")
        yield name, is_shown, Sheet(place, _within_limits(rows, path, place))


def _within_limits(rows: Iterable[tuple[int, _Cells]], path: Path, place: Path) -> Iterator[Row]:
    room = allowed_size(path)
    for count, (number, filled) in enumerate(rows, 1):
        if max(count, number) > MAX_ROWS:
            raise InputError(f"the sheet has over {MAX_ROWS:,} rows", place)
        cells: list[str] = []
        for column, text in filled:
            if not len(cells) <= column < MAX_COLUMNS:
                cause = f"a cell is out of order, or beyond column {MAX_COLUMNS:,}"
                raise InputError(cause, place, number)
            # One shared or repeated text can stand in every cell.
            if (room := room - len(text) - column + len(cells)) < 0:
                raise too_large(path)
            cells += [""] * (column - len(cells)) + [normalize(text)]
        if cells:
            yield number, cells


def _part(path: Path, name: str, *tags: str, opening: tuple[str, ...] = ()) -> Iterator[Element]:
    return read_elements(File.at(member_path(path, name)), *tags, opening=opening)


def _of_excel(path: Path) -> Iterator[tuple[str, bool, Iterable[tuple[int, _Cells]]]]:
    parts = {}
    strings: list[str] = []
    for link in _part(path, "xl/_rels/workbook.xml.rels", "Relationship"):
        name = posixpath.normpath(posixpath.join("/xl", link.get("Target", ""))).lstrip("/")
        if link.get("Type", "").endswith("/worksheet"):
            parts[link.get("Id")] = name
        elif link.get("Type", "").endswith("/sharedStrings") and not strings:
            strings = [_excel_text(item) for item in islice(_part(path, name, "si"), MAX_TEXTS + 1)]
            if len(strings) > MAX_TEXTS:
                raise InputError(f"the workbook has over {MAX_TEXTS:,} distinct texts", path)
    for sheet in _part(path, "xl/workbook.xml", "sheet"):
        if name := parts.pop(_attribute(sheet, "id"), ""):
            rows = _excel_rows(path, name, strings)
            yield sheet.get("name", ""), sheet.get("state", "visible") == "visible", rows


def _excel_rows(path: Path, part: str, strings: list[str]) -> Iterator[tuple[int, _Cells]]:
    number = 0
    for row in _part(path, part, "row"):
        number, column, cells = _count(row.get("r", ""), number + 1), -1, []
        for cell in row.findall("c"):
            column = _column(cell.get("r", ""), column + 1)
            text = cell.findtext("v", "")
            if cell.get("t") == "s" and text:
                if (index := _count(text, len(strings))) >= len(strings):
                    raise InputError(f"the workbook is damaged: row {number} lacks a text", path)
                text = strings[index]
            elif (inline := cell.find("is")) is not None:
                text = _excel_text(inline)
            if text.strip() and cell.get("t") != "e":
                cells.append((column, text))
        yield number, cells


def _excel_text(item: Element) -> str:
    """Without the readings that Japanese Excel adds."""
    text = "".join(run.findtext("t", "") for run in [item, *item.findall("r")])
    return _ESCAPE.sub(lambda escape: chr(int(escape[1], 16) or 32), text) if "_x" in text else text


def _column(reference: str, default: int) -> int:
    """2 for `C7`."""
    number = 0
    for letter in reference.rstrip("0123456789")[:4]:
        number = 26 * number + ord(letter) - ord("A") + 1
    return number - 1 if number else default


def _of_open_document(path: Path) -> Iterator[tuple[str, bool, Iterable[tuple[int, _Cells]]]]:
    hidden: set[str | None] = set()
    sheet = Element("table")

    def sheet_of(element: Element) -> Element:
        nonlocal sheet
        if element.tag == "table":
            sheet = element
        elif any(
            _attribute(each, "display") == "false" for each in element.iter("table-properties")
        ):
            hidden.add(_attribute(element, "name"))
        return sheet

    elements = _part(path, "content.xml", "table-row", "style", opening=("table",))
    for table, content in groupby(elements, sheet_of):
        rows = _open_document_rows(each for each in content if each.tag == "table-row")
        if table.attrib:
            yield _attribute(table, "name"), _attribute(table, "style-name") not in hidden, rows


def _open_document_rows(rows: Iterable[Element]) -> Iterator[tuple[int, _Cells]]:
    number = 0
    for row in rows:
        column = 0
        cells: list[tuple[int, str]] = []
        for cell in row:
            repeats = _count(_attribute(cell, "number-columns-repeated"), 1)
            text = " ".join(map(_paragraph, cell.findall("p")))
            if text.strip() and len(cells) <= MAX_COLUMNS:
                cells += [(column + n, text) for n in range(min(repeats, MAX_COLUMNS + 1))]
            column += repeats
        first, number = number + 1, number + _count(_attribute(row, "number-rows-repeated"), 1)
        if cells:
            # A run that ends beyond the limit is refused by its last row, at once.
            run = range(first if number <= MAX_ROWS else number, number + 1)
            yield from ((each, cells) for each in run)


def _paragraph(paragraph: Element) -> str:
    for element in paragraph.iter():
        if element.tag in _SPACES:
            element.text = " "
    return "".join(paragraph.itertext())


def _attribute(element: Element, name: str) -> str:
    """With any prefix."""
    return next((value for key, value in element.items() if key.endswith(f":{name}")), "")


def _count(text: str, default: int) -> int:
    return int(text[:18]) if text.isdecimal() else default
