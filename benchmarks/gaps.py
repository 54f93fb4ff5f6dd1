"""What each further gap buys as the corpus grows, from the results of several experiments."""

import csv
from collections.abc import Mapping
from pathlib import Path
from typing import NamedTuple

from benchmarks.charts import save_svg
from lrhiero.corpus.reading.text import read_lines
from lrhiero.errors import InputError

BASE = "gnf-1"
SYSTEMS = (BASE, "gnf-2", "gnf-3", "gnf-4", "hiero")


class Point(NamedTuple):
    pairs: int
    system: str
    bleu: float
    reached: int
    rules: int
    bleu_gain: float
    """This and the next two are against one gap."""
    reached_gain: int
    rules_ratio: float


def read_points(results: Mapping[int, Path]) -> list[Point]:
    """`results` has a `results.tsv` for each number of training pairs."""
    points = []
    for pairs, path in sorted(results.items()):
        figures = _read_figures(path)
        base_bleu, base_reached, base_rules = figures[BASE]
        for system in filter(figures.__contains__, SYSTEMS):
            bleu, reached, rules = figures[system]
            gains = bleu - base_bleu, reached - base_reached, rules / base_rules
            points.append(Point(pairs, system, bleu, reached, rules, *gains))
    return points


def _read_figures(path: Path) -> dict[str, tuple[float, int, int]]:
    figures = {}
    for line, row in enumerate(csv.DictReader(read_lines(path), delimiter="\t"), 2):
        try:
            system, own = (
                row["system"],
                (float(row["bleu"]), int(row["covered"]), int(row["rules"])),
            )
        except (KeyError, TypeError, ValueError):
            raise InputError("not a row of a report's results.tsv", path, line) from None
        if system in figures:
            raise InputError(f"{system} has two rows: give the results of one pair", path, line)
        figures[system] = own
    if not figures.get(BASE, (0, 0, 0))[2]:
        raise InputError(f"it has no rules of {BASE}, which the others are held against", path)
    return figures


def draw(points: list[Point], output: Path) -> None:
    from matplotlib.figure import Figure

    figure = Figure(figsize=(9, 3.2), layout="constrained")
    titles = {
        "bleu_gain": "More test BLEU",
        "reached_gain": "More dev sentences reached",
        "rules_ratio": "Times the rules",
    }
    sizes = sorted({point.pairs for point in points})
    for axes, (field, title) in zip(figure.subplots(1, 3), titles.items(), strict=True):
        for system in SYSTEMS:
            if own := [(p.pairs, getattr(p, field)) for p in points if p.system == system]:
                style = {BASE: "k:", "hiero": "s--"}.get(system, "o-")
                axes.plot(*zip(*own, strict=True), style, label=system, markersize=4)
        axes.set(xscale="log", title=title, xlabel="Training pairs")
        axes.set_xticks(sizes, [f"{size:,}" for size in sizes])
        axes.minorticks_off()
        axes.grid(alpha=0.3)
    figure.legend(*axes.get_legend_handles_labels(), loc="outside right center", frameon=False)
    save_svg(figure, output)
