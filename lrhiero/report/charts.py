"""Drawing a chart's panel as SVG and PDF, and fitting the SVG for a page with two themes."""

import re
import warnings
from pathlib import Path
from typing import Any

import matplotlib
import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, LogLocator, MaxNLocator, NullLocator

from lrhiero.report.blocks import Chart, Panel, Series

_INK, _FAINT, _RULE = "#1d2430", "#5b6575", "#dde1e7"
_SERIES = ("#2563c9", "#d9730d", "#13876b", "#c23a6b", "#7a52c7", "#8c7a12", "#1496b8", "#6f7785")
_VARIABLES = {_INK: "ink", _FAINT: "faint", _RULE: "rule"} | {
    colour: f"series-{number}" for number, colour in enumerate(_SERIES, 1)
}
"""In the page, static/css/theme.css gives these colours."""

_MARKERS = "osD^v"
_LONGEST_LABEL = 36

_STYLE: Any = {
    "font.size": 9,
    "font.sans-serif": ["DejaVu Sans"],
    "text.parse_math": False,
    "text.color": _INK,
    "axes.labelcolor": _FAINT,
    "axes.edgecolor": _RULE,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.axisbelow": True,
    "axes.titlesize": 10,
    "axes.titleweight": "bold",
    "axes.titlelocation": "left",
    "axes.titley": 1.0,
    "xtick.color": _RULE,
    "ytick.color": _RULE,
    "xtick.labelcolor": _INK,
    "ytick.labelcolor": _INK,
    "grid.color": _RULE,
    "legend.frameon": False,
    "legend.fontsize": 8.5,
    "lines.markersize": 4.5,
    "savefig.transparent": True,
    "svg.fonttype": "none",
}


def draw_panel(chart: Chart, panel: Panel, svg: Path, pdf: Path) -> None:
    style = {**matplotlib.rcParamsDefault, **_STYLE, "svg.hashsalt": svg.name}
    with matplotlib.rc_context(style), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing from font")
        is_bars = chart.kind == "bars"
        figure = Figure((2.1, 0.23 * len(panel.ticks) + 0.1) if is_bars else (2.9, 1.9))
        axes = figure.add_axes((0, 0, 1, 1), title=_shortened(panel.title))
        entries = (_draw_bars if is_bars else _draw_lines)(axes, chart, panel)
        if len(entries) > 1 or any(entries):
            _add_legend(figure, entries)
        box = figure.get_tightbbox().padded(0.06)
        figure.savefig(svg, format="svg", bbox_inches=box, metadata={"Date": None})
        figure.savefig(pdf, format="pdf", bbox_inches=box, metadata={"CreationDate": None})


def for_page(svg: str) -> str:
    """Without what would clash with other charts, and with the colours and font of the page."""

    def restyle(tag: re.Match[str]) -> str:
        text = re.sub(r"#[0-9a-f]{6}\b", lambda found: _themed(found[0]), tag[0])
        return re.sub(r'^<g id="[^"]*"', "<g", text).replace("'DejaVu Sans', ", "")

    svg = re.sub(r"<(metadata|style)\b.*?</\1>", "", svg[svg.index("<svg") :], flags=re.DOTALL)
    return re.sub(r"<[^>]+>", restyle, re.sub(r"\n\s*", " ", svg))


def _themed(colour: str) -> str:
    return f"var(--{_VARIABLES[colour]})" if colour in _VARIABLES else colour


def _draw_lines(axes: Axes, chart: Chart, panel: Panel) -> dict[str, Artist]:
    names = list(dict.fromkeys(series.name for series in panel.series))
    entries: dict[str, Artist] = {}
    for series in panel.series:
        index = names.index(series.name)
        colour, marker = _SERIES[index % len(_SERIES)], _MARKERS[index % len(_MARKERS)]
        if series.is_level:
            entries[series.name] = axes.axhline(series.y[0], color=colour, ls="--", lw=1.2)
            continue
        line = "-" if chart.kind == "lines" else ""
        (entries[series.name],) = axes.plot(
            series.x, series.y, color=colour, marker=marker, ls=line
        )
        _draw_bounds(axes, series, colour)
    if chart.log_x:
        axes.set_xscale("log")
        low, high = axes.get_xlim()
        axes.xaxis.set_major_locator(LogLocator(subs=(1, 2, 5) if high < 200 * low else (1,)))
        axes.xaxis.set_minor_locator(NullLocator())
    else:
        axes.xaxis.set_major_locator(MaxNLocator(5, integer=True, min_n_ticks=1))
    axes.xaxis.set_major_formatter(FuncFormatter(_number))
    if panel.ticks:
        labels = list(map(_shortened, panel.ticks.values()))
        slant: Any = {"rotation": 45, "ha": "right"} if len(" ".join(labels)) > 34 else {}
        axes.set_xticks(list(panel.ticks), labels, **slant)
    is_counted = all(isinstance(y, int) for series in panel.series for y in series.y)
    axes.yaxis.set_major_locator(MaxNLocator(4, steps=[1, 2, 5, 10], integer=is_counted))
    axes.yaxis.set_major_formatter(FuncFormatter(_number))
    axes.set(xlabel=chart.x_label, ylabel=chart.y_label)
    axes.grid(axis="y")
    return entries


def _draw_bounds(axes: Axes, series: Series, colour: str) -> None:
    if series.bounds:
        lows, highs = zip(*series.bounds, strict=True)
        axes.vlines(series.x, lows, highs, color=colour, alpha=0.35, lw=2)


def _draw_bars(axes: Axes, chart: Chart, panel: Panel) -> dict[str, Artist]:
    entries: dict[str, Artist] = {}
    ends = np.zeros(len(panel.ticks))
    for index, series in enumerate(panel.series):
        colour = _SERIES[index % len(_SERIES)]
        entries[series.name] = axes.barh(series.x, series.y, 0.68, ends, color=colour)[0]
        ends = ends + series.y
    axes.set_yticks(list(panel.ticks), list(map(_shortened, panel.ticks.values())))
    axes.tick_params(axis="y", length=0)
    axes.set(ylim=(len(ends) - 0.4, -0.6), xlim=(0, ends.max() or 1), xlabel=chart.y_label)
    axes.xaxis.set_major_locator(MaxNLocator(4, steps=[1, 2, 2.5, 5, 10]))
    axes.xaxis.set_major_formatter(FuncFormatter(_number))
    axes.grid(axis="x")
    return entries


def _add_legend(figure: Figure, entries: dict[str, Artist]) -> None:
    labels = list(map(_shortened, entries))
    above = figure.get_tightbbox()
    figure.legend(
        list(entries.values()),
        labels,
        loc="upper left",
        bbox_to_anchor=(above.x0 / figure.get_figwidth(), above.y0 / figure.get_figheight()),
        ncols=max(1, 50 // (max(map(len, labels)) + 6)),
        borderaxespad=0.2,
        columnspacing=1.2,
        handlelength=1.5,
        handletextpad=0.5,
    )


def _number(value: float, position: int | None = None) -> str:
    for size, suffix in ((1e9, "G"), (1e6, "M"), (1e3, "k")):
        if abs(value) >= size:
            return f"{value / size:g}{suffix}"
    return f"{round(value, 10):g}"


def _shortened(label: str) -> str:
    """The points of a sweep differ at the end of their names, so the middle goes."""
    half = _LONGEST_LABEL // 2
    return label if len(label) <= _LONGEST_LABEL else f"{label[:half]}…{label[-half:]}"
