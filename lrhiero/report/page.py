"""The report as one HTML file that needs nothing else."""

import re
from collections.abc import Mapping, Sequence
from itertools import groupby
from pathlib import Path

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup, escape

from lrhiero.experiment_paths import folder_name
from lrhiero.files import atomic_file
from lrhiero.report.assets import hash_of, joined
from lrhiero.report.blocks import Cell, Chart, Section, Table
from lrhiero.report.explorer import ExplorerData
from lrhiero.report.exports import Drawing
from lrhiero.report.sections.corpus import uses_builtin_corpus
from lrhiero.report.study import Study

_STYLES = ("theme", "page", "tables", "explorer", "derivation")
_SCRIPTS = (
    *("dom", "theme", "menu", "tables"),
    *("store", "unpack", "differences", "alignment", "tree", "steps", "views"),
    *("derivation", "sentence", "explorer"),
)
"""They make up one module, in this order."""


def write_page(
    path: Path,
    study: Study,
    sections: Sequence[Section],
    drawings: Mapping[str, Sequence[Drawing]],
    explorer: ExplorerData,
) -> None:
    environment = Environment(
        loader=PackageLoader("lrhiero.report"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters |= {"with_code": _with_code, "file_stem": folder_name}
    environment.tests |= {
        "table": lambda block: isinstance(block, Table),
        "chart": lambda block: isinstance(block, Chart),
    }
    environment.globals |= {"headings": _headings, "bar": _bar, "drawings": drawings}
    script = joined("js", _SCRIPTS)
    page = environment.get_template("page.html").render(
        study=study,
        is_builtin=uses_builtin_corpus(study),
        sections=sections,
        explorer=explorer,
        style=joined("css", _STYLES),
        script=script,
        script_hash=hash_of(script),
    )
    with atomic_file(path) as partial:
        partial.write_text(page, "utf-8", newline="\n")


def _with_code(text: str) -> Markup:
    return Markup(re.sub(r"`([^`]+)`", r"<code>\1</code>", str(escape(text))))


def _headings(table: Table) -> list[tuple[str, str, int]]:
    """The text, style and number of columns of each heading."""
    runs = groupby(table.columns, lambda column: (column.heading, column.style))
    return [(heading, style, len(list(run))) for (heading, style), run in runs]


def _bar(table: Table, column: int, cell: Cell) -> str:
    """Where a cell's interval lies on the scale of its column, as CSS variables."""
    ends = [0.0, *(end for each in table.cells(column) for end in each.bounds or ())]
    start, width = min(ends), max(ends) - min(ends) or 1
    low, high = cell.bounds or (0, 0)
    places = {"zero": 0, "low": low, "high": high, "at": cell.value or 0}
    return ";".join(f"--{name}:{(value - start) / width:.1%}" for name, value in places.items())
