"""BLEU against speed, for each decoder at each pop limit."""

from collections.abc import Sequence
from itertools import groupby
from pathlib import Path
from typing import NamedTuple

from benchmarks.charts import save_svg
from benchmarks.tables import Row

BLEU_TOLERANCE = 0.2


class Point(NamedTuple):
    toolkit: str
    system: str
    pop_limit: int
    bleu: float
    words_a_second: float
    cpu_seconds: float
    load_seconds: float
    peak_mb: float


def with_speed_ratios(points: Sequence[Point]) -> list[Row]:
    """Each of our points also says how much faster it is than Moses at the same pop limit."""
    peers = [point for point in points if point.toolkit == "moses"]
    return [
        point._asdict()
        | {
            f"times_moses_{peer.system}": point.words_a_second / peer.words_a_second
            for peer in peers
            if peer.pop_limit == point.pop_limit and point.toolkit != "moses"
        }
        for point in points
    ]


def at_equal_quality(points: Sequence[Point]) -> list[Row]:
    """Each system at its least pop limit that comes within the tolerance of Moses's best BLEU."""
    scores = [point.bleu for point in points if point.toolkit == "moses"]
    if not scores:
        return []
    needed = max(scores) - BLEU_TOLERANCE
    least = {
        key: min((p for p in curve if p.bleu >= needed), key=lambda p: p.pop_limit, default=None)
        for key, curve in _curves(points).items()
    }
    peer = max(p.words_a_second for p in least.values() if p and p.toolkit == "moses")
    rows: list[Row] = []
    for (toolkit, system), point in least.items():
        row: Row = {"toolkit": toolkit, "system": system, "bleu_needed": needed}
        if point:
            reached = {"pop_limit": point.pop_limit, "bleu": point.bleu}
            speed = point.words_a_second
            row = {**row, **reached, "words_a_second": speed, "times_moses": speed / peer}
        rows.append(row)
    return rows


def draw(points: Sequence[Point], output: Path) -> None:
    from matplotlib.figure import Figure
    from matplotlib.ticker import LogLocator, NullFormatter

    figure = Figure(figsize=(8, 5), layout="constrained")
    axes = figure.subplots()
    for (toolkit, system), curve in _curves(points).items():
        places = [(point.words_a_second, point.bleu) for point in curve]
        style = "s--" if toolkit == "moses" else "o-"
        (line,) = axes.plot(*zip(*places, strict=True), style, label=f"{toolkit} {system}")
        for point, place in zip(curve, places, strict=True):
            text = str(point.pop_limit)
            axes.annotate(
                text, place, (3, 4), textcoords="offset points", size=7, color=line.get_color()
            )
    axes.set(xscale="log", ylabel="Test BLEU")
    axes.set_xlabel("Source words a CPU second (points are marked with their pop limit)")
    axes.xaxis.set_major_locator(LogLocator(subs=(1, 2, 5)))
    axes.xaxis.set_major_formatter("{x:,.0f}")
    axes.xaxis.set_minor_formatter(NullFormatter())
    axes.grid(alpha=0.3)
    axes.legend()
    save_svg(figure, output)


def _curves(points: Sequence[Point]) -> dict[tuple[str, str], list[Point]]:
    groups = groupby(sorted(points), lambda point: (point.toolkit, point.system))
    return {key: list(curve) for key, curve in groups}
