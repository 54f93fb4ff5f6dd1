"""Each table and chart as files for a paper of one's own."""

from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from lrhiero.experiment_paths import folder_name
from lrhiero.files import atomic_directory
from lrhiero.report.blocks import Chart, Section, Table
from lrhiero.report.charts import draw_panel, for_page
from lrhiero.report.latex import write_latex
from lrhiero.report.spreadsheet import write_csv


class Drawing(NamedTuple):
    title: str
    stem: str
    svg: str
    """As the page holds it."""


def write_tables(sections: Sequence[Section], output: Path) -> None:
    with atomic_directory(output) as folder:
        for table in (b for section in sections for b in section.blocks if isinstance(b, Table)):
            write_csv(table, folder / f"{folder_name(table.name)}.csv")
            write_latex(table, folder / f"{folder_name(table.name)}.tex")


def write_charts(sections: Sequence[Section], output: Path) -> dict[str, list[Drawing]]:
    """Also gives the drawings, by the name of their chart."""
    charts = [block for section in sections for block in section.blocks if isinstance(block, Chart)]
    with atomic_directory(output) as folder:
        return {chart.name: list(_draw(chart, folder)) for chart in charts}


def _draw(chart: Chart, folder: Path) -> Iterator[Drawing]:
    for panel in chart.panels:
        if panel.series:
            stem = folder_name(".".join(filter(None, [chart.name, panel.title])))
            svg = folder / f"{stem}.svg"
            draw_panel(chart, panel, svg, folder / f"{stem}.pdf")
            yield Drawing(panel.title, stem, for_page(svg.read_text("utf-8")))
