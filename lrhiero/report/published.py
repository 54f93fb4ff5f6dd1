"""The papers' figures and claims, read from reports/published/."""

from functools import cache
from pathlib import Path
from typing import Literal

import yaml
from pydantic import Field

from lrhiero.config.base import Settings

_PAPERS = (
    "gnf-extraction",
    "lr-improvements",
    "lexicalized-reordering",
    "compact-grammars",
    "soft-syntax",
)


class PublishedCorpus(Settings):
    name: str
    train: int
    dev: int
    test: int


class PublishedRow(Settings):
    label: str
    system: str | None = None
    """The role of `roles.py` that stands for it."""
    values: tuple[float | None, ...]


class PublishedTable(Settings):
    name: str
    label: str
    title: str
    caption: str = ""
    measure: str
    digits: int = 2
    unit: str = ""
    source_language: str | None = None
    """Only pairs that translate from it are set beside the table."""
    columns: tuple[str, ...]
    rows: tuple[PublishedRow, ...]

    @property
    def roles(self) -> list[str]:
        return [row.system for row in self.rows if row.system]

    def values(self, role: str) -> tuple[float | None, ...]:
        return next(row.values for row in self.rows if row.system == role)


class PublishedFigure(Settings):
    name: str
    label: str
    title: str
    caption: str
    kind: Literal["effort", "overlap", "entropy", "spans", "glue"]
    systems: tuple[str, ...]
    values: dict[str, tuple[float, ...]] = Field(default_factory=dict)

    @property
    def roles(self) -> list[str]:
        return list(self.systems)


class Claim(Settings):
    """That `system` stands to `against` as `expect` says."""

    text: str
    system: str
    against: str
    measure: str
    expect: Literal["more", "less", "no gain", "close"]
    margin: float = 0.5
    """For `no gain` and `close`, the smallest difference that would matter, either way."""
    is_bound: bool = False
    """The claim is for at least the least published size, so that any larger one bears it out."""
    table: str | None = None
    """The table that holds the published figures."""
    columns: tuple[str, ...] = ()
    """The data sets that the paper makes the claim for, if not all."""
    columns_from: dict[str, tuple[str, ...]] = Field(default_factory=dict)
    """In place of `columns`, for our pairs from a language that the paper sets apart."""
    against_in: dict[str, str] = Field(default_factory=dict)
    """By column, the row to compare with where that of `against` differs in more."""
    sizes: tuple[float, ...] = ()
    """Published differences or ratios that are in no table."""
    published: str = "no figure"
    """What the paper gives, if it gives no size."""
    note: str = ""


class Paper(Settings):
    name: str
    label: str
    title: str
    citation: str
    summary: str
    corpora: tuple[PublishedCorpus, ...] = ()
    tables: tuple[PublishedTable, ...]
    figures: tuple[PublishedFigure, ...] = ()
    claims: tuple[Claim, ...]


@cache
def papers() -> list[Paper]:
    package = Path(__file__).parent
    installed, checkout = package / "published", package.parents[1] / "reports" / "published"
    folder = installed if installed.is_dir() else checkout
    texts = {name: (folder / f"{name}.yaml").read_text("utf-8") for name in _PAPERS}
    return [Paper(name=name, **yaml.safe_load(text)) for name, text in texts.items()]
