"""Tables as LaTeX, for the booktabs package."""

from collections.abc import Iterator
from itertools import groupby
from pathlib import Path

from lrhiero.corpus.reading.text import write_lines
from lrhiero.report.blocks import Cell, Table

_WRAPPED_FROM = 40
"""Characters in a cell, beyond which its column is set as paragraphs."""

_ESCAPES = str.maketrans(
    {character: "\\" + character for character in "&%$#_{}"}
    # After the end of a row, these would be read as its arguments.
    | {character: f"{{{character}}}" for character in "[]*"}
    | {
        "\\": r"\textbackslash{}",
        "~": r"\textasciitilde{}",
        "^": r"\textasciicircum{}",
        "<": r"\textless{}",
        ">": r"\textgreater{}",
        "|": r"\textbar{}",
        "−": "$-$",
        "–": "--",
        "×": r"$\times$",
        "±": r"$\pm$",
        "→": r"$\rightarrow$",
    }
)


def write_latex(table: Table, path: Path) -> None:
    write_lines(path, _lines(table))


def _escape(text: str) -> str:
    return text.translate(_ESCAPES)


def _lines(table: Table) -> Iterator[str]:
    width = len(table.columns)
    yield r"% Needs \usepackage{booktabs}."
    yield from (r"\begin{table*}", r"\centering\small")
    yield rf"\begin{{tabular}}{{{''.join(_alignment(table, index) for index in range(width))}}}"
    yield r"\toprule"
    if any(column.heading for column in table.columns):
        spans = groupby(column.heading for column in table.columns)
        yield _row([_spanning(len(list(run)), "c", _escape(heading)) for heading, run in spans])
    yield _row([_escape(column.title) for column in table.columns])
    for group in table.groups:
        yield r"\midrule"
        if group.title:
            yield _row([_spanning(width, "l", rf"\textit{{{_escape(group.title)}}}")])
        yield from (_row(list(map(_cell, row))) for row in group.rows)
    yield from (r"\bottomrule", r"\end{tabular}")
    caption = f"{table.title}. {table.caption.replace('`', '')}"
    yield from (rf"\caption{{{_escape(caption.strip())}}}", r"\end{table*}")


def _alignment(table: Table, column: int) -> str:
    if table.is_numeric(column):
        return "r"
    is_long = any(len(cell.text) > _WRAPPED_FROM for cell in table.cells(column))
    return r"p{0.28\linewidth}" if is_long else "l"


def _spanning(columns: int, alignment: str, text: str) -> str:
    return rf"\multicolumn{{{columns}}}{{{alignment}}}{{{text}}}"


def _row(cells: list[str]) -> str:
    return " & ".join(cells) + r" \\"


def _cell(cell: Cell) -> str:
    text = rf"\textbf{{{_escape(cell.text)}}}" if cell.style == "best" else _escape(cell.text)
    small = "; ".join(filter(None, [cell.bounds_text, cell.note]))
    return rf"{text} {{\scriptsize ({_escape(small)})}}" if small else text
