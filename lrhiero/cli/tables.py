"""Tables for the terminal, in which users' words are never taken for markup or control codes."""

from collections.abc import Iterable, Sequence

from rich.cells import cell_len


def format_table(header: Sequence[str], rows: Iterable[Sequence[str | float]]) -> str:
    """Numbers are set to the right. Nothing is wrapped or cut, so that `grep` finds every row."""
    body = list(rows)
    is_numeric = [any(not isinstance(row[at], str) for row in body) for at in range(len(header))]
    cells = [
        [printable(cell) if isinstance(cell, str) else f"{cell + 0.0:.3f}" for cell in row]
        for row in (header, *body)
    ]
    widths = [max(map(cell_len, column)) for column in zip(*cells, strict=True)]

    def line(row: list[str]) -> str:
        paddings = (" " * (width - cell_len(cell)) for cell, width in zip(row, widths, strict=True))
        placed = zip(row, paddings, is_numeric, strict=True)
        return "  ".join(pad + cell if right else cell + pad for cell, pad, right in placed)

    return "".join(line(row).rstrip(" ") + "\n" for row in cells)


def printable(text: str) -> str:
    return "".join(letter if letter.isprintable() else ascii(letter)[1:-1] for letter in text)
