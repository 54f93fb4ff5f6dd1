"""The first screen: what each extra gap buys, or else how the systems stand to the baseline."""

from collections import Counter
from collections.abc import Mapping, Sequence

from lrhiero.report.answers import answer, gap_effects, gap_steps
from lrhiero.report.blocks import Block, Cell, Column, Rows, Section, Table
from lrhiero.report.claims import Finding
from lrhiero.report.effects import Effect
from lrhiero.report.measures import BLEU, COVERED, RULES, TIME, Measure
from lrhiero.report.result import Result
from lrhiero.report.study import Compared, Study
from lrhiero.report.wording import correction_caption

Effects = Mapping[Measure, Mapping[Compared, Effect]]

_MEASURES = (BLEU, COVERED, RULES, TIME)
_ROWS_ON_A_SCREEN = 12


def overview(study: Study, findings: Sequence[Finding]) -> Section:
    if any(study.gap_series.values()):
        title, caption = "What each extra gap buys", "Each row against the one above."
        effects = {measure: gap_effects(study, measure) for measure in _MEASURES}
        groups = [_by_gaps(study, pair, effects) for pair in study.pairs if study.gap_series[pair]]
    else:
        title, caption = "The best systems", "Each row against the baseline above."
        # All systems count, as those that are shown were chosen for their scores.
        compared = [(result, study.baseline(result.pair)) for result in study.against_baseline()]
        effects = {measure: study.effects(measure, compared) for measure in _MEASURES}
        groups = [_by_rank(study, pair, effects) for pair in study.pairs]
    caption += f" {correction_caption(len(effects[BLEU]))} Times move with the machine's load."
    columns = [Column("System")]
    for measure in _MEASURES:
        columns.append(Column("Value", measure.title))
        columns.append(Column("Change", measure.title, draws_bounds=measure is BLEU))
    table = Table("overview", "", caption if effects[BLEU] else "", columns, groups)
    blocks: list[Block] = [answer(study, findings), table]
    return Section("overview", "Overview", title, blocks)


def _by_gaps(study: Study, pair: str, effects: Effects) -> Rows:
    steps = gap_steps(study, pair)
    first, last = steps[0][1], steps[-1][0]
    rows = [_row(effects, first), *(_row(effects, *step) for step in steps)]
    bleu, covered, rules, time = (m.change_cell(effects[m][last, first]).text for m in _MEASURES)
    summary = (
        f"From {first.system.grammar.gaps} to {last.system.grammar.gaps} gaps: {bleu} BLEU,"
        f" {covered} reached, {rules} the rules, {time} the time."
    )
    return Rows(rows, pair, summary)


def _by_rank(study: Study, pair: str, effects: Effects) -> Rows:
    baseline = study.baseline(pair)
    ranked = sorted(study.of_pair(pair), key=lambda result: -result.bleu().mean)
    others = [result for result in ranked if result is not baseline]
    shown = others[: max(3, _ROWS_ON_A_SCREEN // len(study.pairs) - 1)]
    rows = [_row(effects, baseline), *(_row(effects, result, baseline) for result in shown)]
    if not others:
        return Rows(rows, pair)
    directions = Counter(effects[BLEU][result, baseline].direction for result in others)
    winner = f"Highest BLEU: {ranked[0].name}, {ranked[0].bleu().mean:.2f}."
    tally = f"Significantly above {baseline.name}: {directions[1]} of {len(others)}"
    return Rows(rows, pair, f"{winner} {tally}; below: {directions[-1]}.")


def _row(effects: Effects, result: Result, other: Result | None = None) -> list[Cell | str]:
    row: list[Cell | str] = [result.name]
    for measure in _MEASURES:
        change = measure.change_cell(effects[measure][result, other]) if other else ""
        row += [measure.cell(result), change]
    return row
