"""What a report is made of, whatever it is written as: sections of tables, charts and notes.

Titles and cells are plain text. Captions and notes may set `code` in backticks, and so never hold
a user's text.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

Bounds = tuple[float, float]


class SentenceLink(NamedTuple):
    """A derivation in the sentence explorer."""

    pair: str
    text: str
    sentence: int
    system: str


@dataclass(frozen=True)
class Cell:
    text: str
    value: float | None = None
    """The number behind the text, for sorting and for CSV."""
    bounds: Bounds | None = None
    bounds_text: str = ""
    note: str = ""
    style: str = ""
    """A CSS class. `best` is bold in LaTeX too."""
    link: SentenceLink | None = None


MISSING = Cell("–", style="missing")


@dataclass(frozen=True)
class Column:
    title: str
    heading: str = ""
    """Stands over the neighbouring columns that share it."""
    style: str = ""
    draws_bounds: bool = False


class Rows:
    """Rows that belong together, such as those of a pair."""

    def __init__(
        self, rows: Sequence[Sequence[Cell | str]], title: str = "", summary: str = ""
    ) -> None:
        self.rows = [
            [Cell(cell) if isinstance(cell, str) else cell for cell in row] for row in rows
        ]
        self.title, self.summary = title, summary


class Table:
    def __init__(
        self,
        name: str,
        title: str,
        caption: str,
        columns: Sequence[Column | str],
        groups: Sequence[Rows],
        *,
        grouped_by: str = "Pair",
        folded: bool = False,
    ) -> None:
        """`name` is that of its files. A `folded` table shows only its title until it is opened."""
        self.name, self.title, self.caption = name, title, caption
        self.columns = [Column(each) if isinstance(each, str) else each for each in columns]
        self.groups = [group for group in groups if group.rows]
        self.grouped_by, self.folded = grouped_by, folded

    def cells(self, column: int) -> list[Cell]:
        return [row[column] for group in self.groups for row in group.rows]

    def is_numeric(self, column: int) -> bool:
        shown = [cell for cell in self.cells(column) if cell.text and cell is not MISSING]
        return all(cell.value is not None for cell in shown)


@dataclass(frozen=True)
class Series:
    name: str
    x: Sequence[float]
    y: Sequence[float]
    bounds: Sequence[Bounds] = ()
    is_level: bool = False
    """A dashed line across the chart at `y[0]`, to compare with."""


@dataclass(frozen=True)
class Panel:
    title: str
    series: Sequence[Series]
    """Those of one name share a colour and an entry in the legend."""
    ticks: dict[float, str] = field(default_factory=dict)


@dataclass(frozen=True)
class Chart:
    """Panels side by side, most often one for each pair. Each is a file of its own."""

    name: str
    title: str
    caption: str
    kind: Literal["lines", "points", "bars"]
    """Bars lie on their side, with `x` going down the page. Several series are stacked."""
    x_label: str
    y_label: str
    panels: Sequence[Panel]
    log_x: bool = False


@dataclass(frozen=True)
class Note:
    text: str


@dataclass(frozen=True)
class Answer:
    """Findings in plain text, each under a word or two."""

    points: dict[str, str]


@dataclass(frozen=True)
class Explorer:
    """The place of the sentence explorer."""


Block = Table | Chart | Note | Answer | Explorer


class Section:
    def __init__(
        self, name: str, label: str, title: str, blocks: Sequence[Block], lead: str = ""
    ) -> None:
        """`name` is its anchor and `label` its entry in the menu. Empty blocks are left out."""
        self.name, self.label, self.title, self.lead = name, label, title, lead
        self.blocks = [block for block in blocks if not _is_empty(block)]


def _is_empty(block: Block) -> bool:
    if isinstance(block, Table):
        return not block.groups
    if isinstance(block, Answer):
        return not block.points
    return isinstance(block, Chart) and not any(panel.series for panel in block.panels)


def count_cell(count: float, total: int | None = None) -> Cell:
    """A whole number, with its share of a `total`."""
    return Cell(f"{count:,.0f}", count, note=f"{count / total:.1%}" if total else "")


def estimate_cell(count: float) -> Cell:
    """A number of which three digits are known."""
    return Cell(f"≈{float(f'{count:.3g}'):,.0f}", count)


def listed(words: Sequence[str]) -> str:
    return " and ".join(filter(None, [", ".join(words[:-1]), *words[-1:]]))
