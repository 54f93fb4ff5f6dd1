"""Results against the number of gaps, and how much the rules of each arity are used."""

from collections.abc import Iterator, Sequence

from lrhiero.config.system import System
from lrhiero.report.blocks import (
    MISSING,
    Block,
    Cell,
    Chart,
    Column,
    Panel,
    Section,
    Series,
    Table,
    count_cell,
    estimate_cell,
)
from lrhiero.report.measures import BLEU, COVERED, LM_QUERIES, RULES, Measure
from lrhiero.report.result import Result
from lrhiero.report.roles import FAIR_HIERO
from lrhiero.report.study import Study

_CHARTS = {"bleu": BLEU, "coverage": COVERED, "size": RULES, "queries": LM_QUERIES}


def gaps(study: Study) -> Section:
    blocks: list[Block] = []
    if any(study.gap_series.values()):
        blocks += [_against_gaps(study, name, measure) for name, measure in _CHARTS.items()]
    blocks += _arity(study, [system for system in study.systems if system.grammar.gaps])
    lead = "A rule's arity is its number of gaps, and a GNF-k grammar has rules with up to k."
    return Section("gaps", "Gaps", "Results by the number of gaps", blocks, lead)


def measured_series(
    name: str, x: Sequence[float], results: list[Result], measure: Measure
) -> Series:
    bounds = [(each.bleu().low, each.bleu().high) for each in results] if measure is BLEU else []
    return Series(name, x, [measure.of(result) or 0 for result in results], bounds)


def _against_gaps(study: Study, name: str, measure: Measure) -> Chart:
    def panel(pair: str) -> Panel:
        series = [
            measured_series(
                f"{family[0].name} to {family[-1].name}",
                [system.grammar.gaps for system in family],
                study.of_pair(pair, family),
                measure,
            )
            for family in study.gap_series[pair]
        ]
        hiero = list(study.cast(["hiero", FAIR_HIERO], pair).values()) if series else []
        levels = [
            Series(r.name, [], [measure.of(r) or 0], is_level=True)
            for r in study.of_pair(pair, hiero)
        ]
        return Panel(pair, series + levels)

    caption = (
        "The bars are each score's 95% interval. Systems share their test sentences, so a"
        " difference is surer than the bars suggest: the overview has its interval."
    )
    return Chart(
        f"{name}-by-gaps",
        f"{measure.title} against k",
        caption if measure is BLEU else "",
        "lines",
        "Most gaps in a rule (k)",
        measure.title,
        list(map(panel, study.pairs)),
    )


def _arity(study: Study, systems: list[System]) -> Iterator[Block]:
    if not systems:
        return
    arities = range(max(int(key) for r in study.results for key in r.grammar["by_gaps"]) + 1)
    names = [f"{arity} gap{'s' * (arity != 1)}" for arity in arities]

    def shares(result: Result) -> list[float]:
        used = result.decoding().usage.by_arity
        return [100 * used[arity] / max(1, used.total()) for arity in arities]

    def row(result: Result) -> list[Cell]:
        used, held = result.decoding().usage.by_arity, result.grammar["by_gaps"]
        uses = [
            count_cell(used[a], used.total()) if used[a] or str(a) in held else MISSING
            for a in arities
        ]
        size_cell = estimate_cell if result.has_estimated_rules else count_cell
        return uses + [size_cell(held[str(a)]) if str(a) in held else MISSING for a in arities]

    caption = "In the best derivations of the test set. Gaps that glue adds to a rule don't count."
    panels = study.bars(names, shares, systems)
    yield Chart("arity", "Rules used, by arity", caption, "bars", "", "% of the rules used", panels)
    headings = ("Used on the test set", "In the grammar")
    columns = [Column("System"), *(Column(name, heading) for heading in headings for name in names)]
    title = "Rules used and rules held, by arity"
    yield Table("arity", title, caption, columns, study.rows(row, systems), folded=True)
