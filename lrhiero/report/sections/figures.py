"""Our versions of the papers' figures. Each is left out unless it has two systems to compare."""

from collections import Counter
from collections.abc import Callable, Iterator
from functools import partial

from lrhiero.config.system import System
from lrhiero.experiment_paths import compared_with
from lrhiero.report.blocks import MISSING, Block, Cell, Chart, Column, Panel, Rows, Series, Table
from lrhiero.report.derivations import Json, Usage
from lrhiero.report.measures import DISTINCT_QUERIES, LM_QUERIES, TIME, Measure
from lrhiero.report.published import PublishedFigure
from lrhiero.report.result import Result, read_json
from lrhiero.report.study import Study

Cast = dict[str, System]

_KINDS_OF_RULE = {"hierarchical": "With gaps", "terminal": "Without gaps"}


def _effort(
    study: Study, figure: PublishedFigure, cast: Cast, name: str, title: str
) -> Iterator[Block]:
    systems = list((cast | study.fair_cast(cast)).values())

    def chart(measure: Measure, name: str, title: str, caption: str) -> Chart:
        panels = study.bars([""], lambda result: [measure.of(result) or 0], systems)
        return Chart(name, title, caption, "bars", "", measure.title, panels)

    if len(cast) > 1:
        yield chart(LM_QUERIES, f"{name}-queries", f"{title}, in LM queries", figure.caption)
        if all(result.searches for result in study.results):
            yield chart(DISTINCT_QUERIES, f"{name}-distinct", f"{title}, in distinct queries", "")
        yield chart(TIME, f"{name}-time", f"{title}, in time", "")


def _by_span(
    counts_of: Callable[[Usage], Counter[int]],
    study: Study,
    figure: PublishedFigure,
    cast: Cast,
    name: str,
    title: str,
) -> Iterator[Block]:
    def panel(pair: str) -> Panel:
        counts = {
            r.name: counts_of(r.decoding().usage) for r in study.of_pair(pair, list(cast.values()))
        }
        spans = range(1, max((span for each in counts.values() for span in each), default=1) + 1)
        return Panel(
            pair, [Series(n, spans, [each[s] for s in spans]) for n, each in counts.items()]
        )

    if len(cast) > 1:
        panels = list(map(panel, study.pairs))
        yield Chart(
            name, title, figure.caption, "lines", "Source words", "Uses in the test set", panels
        )


def _comparisons(study: Study, pair: str) -> Iterator[tuple[Result, str, Json]]:
    """Each compact grammar, with the name of the one that it was compared with."""
    results = study.of_pair(pair)
    for result in results:
        if other := compared_with(result.build, [each.build for each in results]):
            yield result, other.system.name, read_json(result.build.folder / "comparison.json")


def _percentage(part: int, whole: int) -> Cell:
    return Cell(f"{100 * part / whole:.1f}", 100 * part / whole) if whole else MISSING


def _comparison_table(
    study: Study,
    figure: PublishedFigure,
    cells: Callable[[Json], list[Cell]],
    published_names: list[str],
) -> list[Rows]:
    """Our rows by pair and then the paper's, or none if we have none."""
    groups = [
        Rows(
            [[r.name, other, *cells(found)] for r, other, found in _comparisons(study, pair)], pair
        )
        for pair in study.pairs
    ]
    published = [
        Rows(
            [[*published_names, *(Cell(f"{value:g}", value) for value in values)]],
            f"Published, on other data: {corpus}",
        )
        for corpus, values in figure.values.items()
    ]
    return groups + published if any(group.rows for group in groups) else []


def _overlap(
    study: Study, figure: PublishedFigure, cast: Cast, name: str, title: str
) -> Iterator[Block]:
    def cells(found: Json) -> list[Cell]:
        return [
            _percentage(counts[only], counts[only] + counts["both"])
            for counts in map(found["overlap"].get, _KINDS_OF_RULE)
            for only in ("only_second", "only_first")
        ]

    if groups := _comparison_table(study, figure, cells, list(figure.systems)):
        columns = [Column("Grammar A"), Column("Grammar B")]
        columns += [Column(f"% of {x}", kind) for kind in _KINDS_OF_RULE.values() for x in "AB"]
        yield Table(name, title, figure.caption, columns, groups)


def _entropy(
    study: Study, figure: PublishedFigure, cast: Cast, name: str, title: str
) -> Iterator[Block]:
    def panel(result: Result, other: str, found: Json) -> Panel:
        bins = [each for each in found["entropy_by_frequency"]["2"] if each["phrases"]]
        places = range(len(bins))
        series = [
            Series(grammar, places, [100 * each[key] / each["phrases"] for each in bins])
            for grammar, key in ((result.name, "second_lower"), (other, "first_lower"))
        ]
        ticks = {float(place): f"{each['low']:,}" for place, each in enumerate(bins)}
        return Panel(f"{result.pair}, {result.name}", series if bins else [], ticks)

    def cells(found: Json) -> list[Cell]:
        counts = found["agreement"]
        same = _percentage(counts["same_best"], counts["phrases"])
        return [same, _percentage(counts["second_surer"], counts["same_best"])]

    # Pruning alone leaves the probabilities as they were.
    induced = [
        panel(*compared)
        for pair in study.pairs
        for compared in _comparisons(study, pair)
        if compared[0].system.induction
    ]
    if induced:
        labels = "Frequency, from", "% with lower entropy"
        yield Chart(name, title, figure.caption, "lines", *labels, induced)
        yield Table(
            f"{name}-agreement",
            "The best translations of frequent phrases",
            "Of the 100 most frequent source phrases of one, two and three words.",
            ["Grammar A", "Grammar B", "% with the same best", "% of those likelier in A"],
            _comparison_table(study, figure, cells, list(reversed(figure.systems))),
        )


FIGURES: dict[str, Callable[[Study, PublishedFigure, Cast, str, str], Iterator[Block]]] = {
    "effort": _effort,
    "overlap": _overlap,
    "entropy": _entropy,
    "spans": partial(_by_span, lambda usage: usage.by_span),
    "glue": partial(_by_span, lambda usage: usage.glue_by_span),
}
