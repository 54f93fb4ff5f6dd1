"""Tables as CSV and TSV, in which no text can pass for a formula."""

import csv
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from pathlib import Path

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
    with path.open(encoding="utf-8", newline="") as file:
        rows = csv.DictReader(file, delimiter="\t")
        return [{name: _unguarded(text) for name, text in row.items()} for row in rows]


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
