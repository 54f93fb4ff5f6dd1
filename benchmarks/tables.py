"""Results as TSV for programs and as Markdown for people."""

import csv
from collections.abc import Mapping, Sequence
from pathlib import Path

from tabulate import tabulate

from lrhiero.files import atomic_file

Row = Mapping[str, str | float | bool | None]


def write_table(rows: Sequence[Row], output: Path, name: str) -> None:
    """Write NAME.tsv and NAME.md, and print the second. A row may lack some of the columns."""
    if not rows:
        return
    columns = list(dict.fromkeys(column for row in rows for column in row))
    with atomic_file(output / f"{name}.tsv") as path, path.open("w", newline="") as file:
        writer = csv.DictWriter(file, columns, delimiter="\t", lineterminator="\n")
        writer.writeheader()
        writer.writerows(rows)
    cells = [[_format(row.get(column)) for column in columns] for row in rows]
    headers = [column.replace("_", " ") for column in columns]
    markdown = tabulate(cells, headers, "github", disable_numparse=True) + "\n"
    with atomic_file(output / f"{name}.md") as path:
        path.write_text(markdown, "utf-8")
    print(f"{name}\n\n{markdown}", flush=True)


def _format(value: str | float | bool | None) -> str:
    if value is None or isinstance(value, str):
        return value or ""
    if isinstance(value, bool):
        return "yes" if value else "no"
    return f"{value:,.0f}" if isinstance(value, int) or value >= 100 else f"{value:.2f}"
