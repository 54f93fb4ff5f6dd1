"""Results against each setting that a sweep varies."""

from collections import defaultdict
from collections.abc import Iterator

from lrhiero.config.sweeps import point_name, spelled
from lrhiero.config.system import SweptValue, System
from lrhiero.report.blocks import Block, Cell, Chart, Panel, Section, Table
from lrhiero.report.measures import BLEU, COVERED, LM_QUERIES, RULES, TIME, Measure
from lrhiero.report.result import Result
from lrhiero.report.sections.gaps import measured_series
from lrhiero.report.study import Study

_WIDE_RANGE = 10
"""Values that span this factor get a logarithmic axis."""


def sweeps(study: Study) -> Section:
    settings = dict.fromkeys(path for system in study.systems for path in system.swept)
    blocks = [block for setting in settings for block in _sweep(study, setting)]
    return Section("sweeps", "Sweeps", "Sweeps", blocks)


def _sweep(study: Study, setting: str) -> Iterator[Block]:
    systems = [system for system in study.systems if setting in system.swept]
    values = list(dict.fromkeys(system.swept[setting] for system in systems))
    places = _places(values)
    lines: dict[str, list[System]] = defaultdict(list)
    for system in sorted(systems, key=lambda each: places[each.swept[setting]]):
        others = {path: value for path, value in system.swept.items() if path != setting}
        lines[point_name(system.sweep or "", others)].append(system)
    ticks = {places[value]: spelled(value) for value in values}

    def chart(name: str, measure: Measure) -> Chart:
        def panel(pair: str) -> Panel:
            series = [
                measured_series(
                    label,
                    [places[r.system.swept[setting]] for r in results],
                    results,
                    measure,
                )
                for label, line in lines.items()
                if (results := study.of_pair(pair, line))
            ]
            return Panel(pair, series, ticks)

        return Chart(
            f"sweep-{setting}-{name}",
            f"{measure.title} against {setting}",
            "The bars are each score's 95% interval." if measure is BLEU else "",
            "lines",
            setting,
            measure.title,
            list(map(panel, study.pairs)),
            log_x=0 < _WIDE_RANGE * min(ticks) <= max(ticks),
        )

    measures = (BLEU, RULES, COVERED, LM_QUERIES, TIME)

    def row(result: Result) -> list[Cell | str]:
        return [spelled(result.system.swept[setting]), *(each.cell(result) for each in measures)]

    yield from (chart("bleu", BLEU), chart("time", TIME))
    columns = ["System", setting, *(measure.title for measure in measures)]
    rows = study.rows(row, systems)
    yield Table(f"sweep-{setting}", f"Results by {setting}", "", columns, rows, folded=True)


def _places(values: list[SweptValue]) -> dict[SweptValue, float]:
    """Numbers stand for themselves. Beside anything else, all values keep the config's order."""
    numbers = [v for v in values if isinstance(v, int | float) and not isinstance(v, bool)]
    return dict(zip(values, numbers if numbers == values else range(len(values)), strict=True))
