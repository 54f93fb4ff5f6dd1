"""Every system's scores, size and speed."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import replace

from lrhiero.evaluate.metrics import Metric
from lrhiero.report.blocks import (
    MISSING,
    Block,
    Cell,
    Chart,
    Column,
    Note,
    Panel,
    Rows,
    Section,
    Series,
    Table,
    count_cell,
    listed,
)
from lrhiero.report.differences import other_differences
from lrhiero.report.effects import Effect
from lrhiero.report.measures import BLEU, DISTINCT_QUERIES, LM_QUERIES, RULES, TIME
from lrhiero.report.result import MAIN, Result, Scoring
from lrhiero.report.study import Study
from lrhiero.report.wording import correction_caption, loose_phrases_note, sensitivity

_METRICS: dict[Metric, str] = {"bleu": "BLEU", "chrf": "chrF", "ter": "TER"}


def results(study: Study) -> Section:
    scorings = dict.fromkeys(scoring for result in study.results for scoring in result.scorings)
    blocks: list[Block] = [_scores(study, scoring) for scoring in scorings]
    blocks += [
        *_other_differences(study),
        _size_and_speed(study),
        *_bleu_by_size(study),
        _signatures(study),
    ]
    lead = (
        "A score is the mean over a system's tuning runs, and ± is the standard deviation between"
        " them. Intervals and p-values count the chance in the choice of test sentences and in"
        " tuning, unless a caption says otherwise."
    )
    return Section("results", "Results", "All results", blocks, lead)


def _scores(study: Study, scoring: Scoring) -> Table:
    pairs = [pair for pair in study.pairs if scoring in study.baseline(pair).scorings]
    others: dict[str, tuple[Metric, Scoring]] = {
        title: (metric, scoring) for metric, title in _METRICS.items() if metric != "bleu"
    }
    if scoring.readable:
        del others["TER"]
    elif any(Scoring(scoring.test_set, True) in study.baseline(pair).scorings for pair in pairs):
        others["Detokenised BLEU"] = "bleu", Scoring(scoring.test_set, True)
    columns: list[Column | str] = ["System", "BLEU", "95% interval"]
    gains, fair = study.against_baseline(scoring), study.against_fair_hiero(scoring)
    columns += [Column("Against the baseline", draws_bounds=not fair), "p", "Detectable"]
    columns += [f"Against {_fair_names(study, fair)}"] if fair else []
    columns += others

    def row(result: Result) -> list[Cell | str]:
        means = (result.mean(*other) for other in others.values())
        cells = [MISSING if mean is None else Cell(f"{mean:.2f}", mean) for mean in means]
        if fair:
            cells.insert(0, BLEU.change_cell(fair[result]) if result in fair else MISSING)
        return [*_bleu_cells(study, result, scoring), *_gain_cells(gains.get(result)), *cells]

    groups = [Rows(list(map(row, study.of_pair(pair))), pair) for pair in pairs]
    name = "scores" + "-detokenized" * scoring.readable
    title = "Scores of cased, detokenised text" if scoring.readable else "Scores of tokenised text"
    if scoring.test_set != MAIN.test_set:
        name, title = f"{name}.{scoring.test_set}", f"{title}: {scoring.test_set}"
    caption = ["Against the references as they were given."] if scoring.readable else []
    caption += [correction_caption(len(gains)), sensitivity(gains.values())] if gains else []
    caption += ["The changes against the fair Hiero are corrected apart."] if fair else []
    return Table(name, title, " ".join(caption), columns, groups, folded=scoring.readable)


def _fair_names(study: Study, results: Iterable[Result]) -> str:
    return " or ".join(dict.fromkeys(fair.name for fair in map(study.fair_hiero, results) if fair))


def _bleu_cells(study: Study, result: Result, scoring: Scoring) -> list[Cell]:
    bleu, baseline = result.bleu(scoring), study.baseline(result.pair)
    best = max(other.bleu(scoring).mean for other in study.of_pair(result.pair))
    spread = "" if bleu.run_deviation is None else f"±{bleu.run_deviation:.2f}"
    return [
        Cell(result.name, note="baseline" * (result is baseline)),
        Cell(f"{bleu.mean:.2f}", bleu.mean, note=spread, style="best" * (bleu.mean == best)),
        Cell(f"{bleu.low:.1f} to {bleu.high:.1f}", bleu.mean, (bleu.low, bleu.high), style="quiet"),
    ]


def _gain_cells(gain: Effect | None) -> list[Cell]:
    if gain is None or gain.p is None:
        return [MISSING] * 3
    # Rounded down, so that no starred change shows 0.050.
    p = f"{math.floor(1000 * gain.p) / 1000:.3f}"
    detectable = Cell(f"{gain.detectable:.2f}", gain.detectable, style="quiet")
    return [
        BLEU.change_cell(gain),
        Cell("<0.001" if p == "0.000" else p, gain.p),
        detectable if gain.detectable else MISSING,
    ]


def _other_differences(study: Study) -> Iterator[Block]:
    family = [(result, study.baseline(result.pair)) for result in study.against_baseline()]
    family += [(r, fair) for r in study.against_fair_hiero() if (fair := study.fair_hiero(r))]
    alike: dict[tuple[str, str], dict[str, None]] = defaultdict(dict)
    for result, other in family:
        if differences := other_differences(result.system, other.system):
            alike[other.name, "\n".join(map(str, differences))][result.name] = None
    rows: list[list[Cell | str]] = [
        [Cell(listed(list(names)), style="statement"), other, Cell(settings, style="code")]
        for (other, settings), names in alike.items()
    ]
    yield Table(
        "other-differences",
        "Where systems differ in more than the thing compared",
        "A change in BLEU may come from any of these settings. To rule one out, give it the same"
        " value in both systems.",
        ["Systems", "Against", "Settings"],
        [Rows(rows)],
    )
    if note := loose_phrases_note(family):
        yield Note(note)


def _size_and_speed(study: Study) -> Table:
    def row(result: Result) -> list[Cell]:
        ratio = study.effect(RULES, result, study.baseline(result.pair)).value
        rules = replace(RULES.cell(result), note=RULES.change_text(ratio))
        reached = count_cell(result.reached.sum(), len(result.reached))
        return [rules, reached, *(measure.cell(result) for measure in costs)]

    has_distinct = any(result.searches for result in study.results)
    costs = [LM_QUERIES, *[DISTINCT_QUERIES] * has_distinct, TIME]
    columns = ["System", "Rules", "Dev sentences reached", *(measure.title for measure in costs)]
    caption = (
        "Rules are counted before any filtering, with their ratio to the baseline's. A dev sentence"
        " is reached if the system can derive one of its references at all."
    )
    estimated = dict.fromkeys(r.name for r in study.results if r.has_estimated_rules)
    if estimated:
        caption += (
            f" The rules of {listed(list(estimated))} are estimated from a sample of them (≈)."
        )
    caption += " Distinct queries are counted on dev sentences." * has_distinct
    return Table("size-and-speed", "Size, coverage and speed", caption, columns, study.rows(row))


def _bleu_by_size(study: Study) -> Iterator[Chart]:
    def point(result: Result) -> Series:
        return Series(result.name, [result.grammar["rules"]], [result.bleu().mean])

    if len(study.systems) > 1:
        panels = [Panel(pair, list(map(point, study.of_pair(pair)))) for pair in study.pairs]
        title, caption = "BLEU against grammar size", "Up and to the left is better."
        yield Chart("bleu-by-size", title, caption, "points", "Rules", "BLEU", panels, log_x=True)


def _signatures(study: Study) -> Table:
    def rows(result: Result) -> Iterator[list[Cell | str]]:
        for scoring in result.scorings:
            form = "detokenised" if scoring.readable else "tokenised"
            for metric, title in _METRICS.items():
                for score in result.scores(metric, scoring)[:1]:
                    yield [scoring.test_set, form, title, Cell(score.signature, style="code")]

    groups = [Rows(list(rows(study.baseline(pair))), pair) for pair in study.pairs]
    columns = ["Test set", "Text", "Metric", "Signature"]
    return Table("signatures", "sacreBLEU signatures", "", columns, groups, folded=True)
