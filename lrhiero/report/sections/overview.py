"""The first screen: what each extra gap buys, or else how the systems stand to the baseline."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import pairwise

from lrhiero.report.blocks import Block, Cell, Column, Note, Rows, Section, Table, listed
from lrhiero.report.claims import Finding, Verdict
from lrhiero.report.measures import BLEU, COVERED, RULES, TIME
from lrhiero.report.result import Result
from lrhiero.report.study import Study

_MEASURES = {
    "BLEU": BLEU,
    "Dev sentences reached": COVERED,
    "Rules": RULES,
    "CPU ms a sentence": TIME,
}
_VERDICT_WORDS: dict[Verdict, str] = {
    "holds": "in favour",
    "doesn't hold": "against",
    "not significant": "not significant",
}
_ROWS_ON_A_SCREEN = 12
_CAPTION = "starred if the change is significant, with 95% intervals."


def overview(study: Study, findings: Sequence[Finding]) -> Section:
    if any(study.gap_series.values()):
        title, caption = "What each extra gap buys", f"Each row against the one above, {_CAPTION}"
        groups = [_by_gaps(study, pair) for pair in study.pairs if study.gap_series[pair]]
    else:
        title, caption = "The best systems", f"Each row against the baseline above, {_CAPTION}"
        groups = [_by_rank(study, pair) for pair in study.pairs]
    caption += " They cover the choice of sentences, not chance in tuning or the machine's load."
    columns = [Column("System")]
    for heading, measure in _MEASURES.items():
        columns.append(Column("Value", heading))
        columns.append(Column("Change", heading, draws_bounds=measure is BLEU))
    blocks: list[Block] = [Table("overview", "", caption, columns, groups), *_tally(findings)]
    return Section("overview", "Overview", title, blocks)


def _by_gaps(study: Study, pair: str) -> Rows:
    series = study.of_pair(pair, study.gap_series[pair][0])
    rows = [_row(study, series[0]), *(_row(study, more, fewer) for fewer, more in pairwise(series))]
    first, last = series[0], series[-1]
    bleu, covered, rules, time = (study.effect(m, last, first) for m in _MEASURES.values())
    summary = (
        f"From {first.system.grammar.gaps} to {last.system.grammar.gaps} gaps:"
        f" {BLEU.change_text(bleu.value)} BLEU{'' if bleu.direction else ' (not significant)'},"
        f" {COVERED.change_text(covered.value)} reached,"
        f" {RULES.change_text(rules.value)} the rules, {TIME.change_text(time.value)} the time."
    )
    return Rows(rows, pair, f"{summary} {_winner(study, pair)}")


def _by_rank(study: Study, pair: str) -> Rows:
    baseline = study.baseline(pair)
    others = [result for result in _ranked(study, pair) if result is not baseline]
    shown = others[: max(3, _ROWS_ON_A_SCREEN // len(study.pairs) - 1)]
    rows = [_row(study, baseline), *(_row(study, result, baseline) for result in shown)]
    if not others:
        return Rows(rows, pair)
    directions = Counter(study.effect(BLEU, result, baseline).direction for result in others)
    tally = f"Significantly above {baseline.name}: {directions[1]} of {len(others)}"
    return Rows(rows, pair, f"{_winner(study, pair)} {tally}; below: {directions[-1]}.")


def _ranked(study: Study, pair: str) -> list[Result]:
    return sorted(study.of_pair(pair), key=lambda result: -result.bleu().mean)


def _winner(study: Study, pair: str) -> str:
    best = _ranked(study, pair)[0]
    return f"Highest BLEU: {best.name}, {best.bleu().mean:.2f}."


def _row(study: Study, result: Result, other: Result | None = None) -> list[Cell | str]:
    row: list[Cell | str] = [result.name]
    for measure in _MEASURES.values():
        change = measure.change_cell(study.effect(measure, result, other)) if other else ""
        row += [measure.cell(result), change]
    return row


def _tally(findings: Sequence[Finding]) -> Iterator[Note]:
    counts = Counter(verdict for finding in findings for verdict in finding.verdicts.values())
    if counts:
        parts = [f"{counts[verdict]} {words}" for verdict, words in _VERDICT_WORDS.items()]
        tested = sum(bool(finding.effects) for finding in findings)
        yield Note(
            f"These systems test {tested} of the papers' {len(findings)} claims."
            f" Counting each pair: {listed(parts)}."
        )
