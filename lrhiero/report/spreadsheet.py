"""Tables as CSV and TSV, in which no text can pass for a formula."""

import csv
import io
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from pathlib import Path

from lrhiero.corpus.reading.text import decode_text, open_bytes
from lrhiero.errors import InputError
from lrhiero.files import atomic_file
from lrhiero.report.blocks import MISSING, Cell, Table

Field = str | float | None

_FORMULA = re.compile(r"['\s]*[=+\-@]")


def write_csv(table: Table, path: Path) -> None:
    """Intervals and notes get columns of their own. A byte order mark tells Excel it is UTF-8."""
    columns: list[list[Field]] = []
    if titles := [group.title for group in table.groups if group.title for _ in group.rows]:
        columns.append([table.grouped_by, *titles])
    for index, column in enumerate(table.columns):
        title = ": ".join(filter(None, [column.heading, column.title]))
        columns += _fields(title, table.cells(index))
    _write(path, zip(*columns, strict=True), ",", "utf-8-sig")


def write_tsv(rows: Sequence[Mapping[str, Field]], path: Path) -> None:
    """A field that a row lacks is empty."""
    names = list(dict.fromkeys(name for row in rows for name in row))
    _write(path, [names, *([row.get(name) for name in names] for row in rows)], "\t", "utf-8")


def read_tsv(path: Path) -> list[dict[str, str]]:
    return list(read_numbered_tsv(path).values())


def read_numbered_tsv(path: Path, required: Sequence[str] = ()) -> dict[int, dict[str, str]]:
    """The rows by their line numbers. A spreadsheet may have saved the file again."""
    lines = _numbered_cells(path)
    start, names = next(lines, (None, []))
    if missing := [name for name in required if name not in names]:
        cause = f"expected a header with the columns {', '.join(missing)}, separated by tabs"
        raise InputError(cause, path, start)
    if repeated := [name for name in names if name and names.count(name) > 1]:
        raise InputError(f"two columns are called {repeated[0]!r}", path, start)
    rows = {}
    for line, cells in lines:
        if len(cells) != len(names):
            raise InputError(f"{len(cells)} cells, but the header has {len(names)}", path, line)
        rows[line] = {name: cell for name, cell in zip(names, cells, strict=True) if name}
    return rows


def _numbered_cells(path: Path) -> Iterator[tuple[int, list[str]]]:
    with open_bytes(path) as stream:
        text = "".join(decode_text(stream, path, None)).removeprefix("\ufeff")
    reader = csv.reader(io.StringIO(text, newline=""), delimiter="\t", strict=True)
    try:
        for cells in reader:
            if "".join(cells).strip():
                yield reader.line_num, list(map(_unguarded, cells))
    except csv.Error as error:
        raise InputError(f"damaged or cut short ({error})", path, reader.line_num) from None


def _fields(title: str, cells: list[Cell]) -> Iterator[list[Field]]:
    def main(cell: Cell) -> Field:
        return None if cell is MISSING else cell.text if cell.value is None else cell.value

    yield [title, *map(main, cells)]
    if any(cell.bounds for cell in cells):
        for end, name in enumerate(("low", "high")):
            yield [
                f"{title} ({name})",
                *(cell.bounds[end] if cell.bounds else None for cell in cells),
            ]
    if any(cell.note for cell in cells):
        yield [f"{title} (note)", *(cell.note for cell in cells)]


def _write(path: Path, rows: Iterable[Sequence[Field]], delimiter: str, encoding: str) -> None:
    with atomic_file(path) as partial, partial.open("w", encoding=encoding, newline="") as file:
        writer = csv.writer(file, delimiter=delimiter, lineterminator="\n")
        writer.writerows(map(_guarded, row) for row in rows)


def _guarded(field: Field) -> Field:
    if isinstance(field, str):
        return f"'{field}" if _FORMULA.match(field) else field
    return round(field, 4) if isinstance(field, float) else field


def _unguarded(text: str) -> str:
    return text.removeprefix("'") if _FORMULA.match(text) else text
