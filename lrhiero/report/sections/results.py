"""Every system's scores, size and speed."""

from collections.abc import Iterator
from dataclasses import replace

from lrhiero.evaluate.metrics import Metric
from lrhiero.report.blocks import (
    MISSING,
    Block,
    Cell,
    Chart,
    Column,
    Panel,
    Rows,
    Section,
    Series,
    Table,
    count_cell,
)
from lrhiero.report.measures import BLEU, LM_QUERIES, RULES, TIME, bleu_of
from lrhiero.report.result import MAIN, Result, Scoring
from lrhiero.report.study import Study

_METRICS: dict[Metric, str] = {"bleu": "BLEU", "chrf": "chrF", "ter": "TER"}


def results(study: Study) -> Section:
    scorings = dict.fromkeys(scoring for result in study.results for scoring in result.scorings)
    blocks: list[Block] = [_scores(study, scoring) for scoring in scorings]
    blocks += [_size_and_speed(study), *_bleu_by_size(study), _signatures(study)]
    lead = (
        "A score is the mean over a system's tuning runs, and ± is the standard deviation between"
        " them. Intervals are 95% bootstrap intervals over the test sentences. A star marks"
        " p < 0.05 against the baseline, by approximate randomisation."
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
    columns += [Column("Against the baseline", draws_bounds=True), "p", *others]

    def row(result: Result) -> list[Cell | str]:
        means = (result.mean(*other) for other in others.values())
        cells = [MISSING if mean is None else Cell(f"{mean:.2f}", mean) for mean in means]
        return [*_bleu_cells(study, result, scoring), *cells]

    groups = [Rows(list(map(row, study.of_pair(pair))), pair) for pair in pairs]
    name = "scores" + "-detokenized" * scoring.readable
    title = "Scores of cased, detokenised text" if scoring.readable else "Scores of tokenised text"
    if scoring.test_set != MAIN.test_set:
        name, title = f"{name}.{scoring.test_set}", f"{title}: {scoring.test_set}"
    caption = "Against the references as they were given." if scoring.readable else ""
    return Table(name, title, caption, columns, groups, folded=scoring.readable)


def _bleu_cells(study: Study, result: Result, scoring: Scoring) -> list[Cell]:
    bleu, baseline = result.bleu(scoring), study.baseline(result.pair)
    best = max(other.bleu(scoring).mean for other in study.of_pair(result.pair))
    spread = "" if bleu.run_deviation is None else f"±{bleu.run_deviation:.2f}"
    row = [
        Cell(result.name, note="baseline" * (result is baseline)),
        Cell(f"{bleu.mean:.2f}", bleu.mean, note=spread, style="best" * (bleu.mean == best)),
        Cell(f"{bleu.low:.1f} to {bleu.high:.1f}", bleu.mean, (bleu.low, bleu.high), style="quiet"),
    ]
    if result is baseline:
        return [*row, MISSING, MISSING]
    effect = study.effect(bleu_of(scoring), result, baseline)
    p = f"{effect.p:.3f}"
    return [*row, BLEU.change_cell(effect), Cell("<0.001" if p == "0.000" else p, effect.p)]


def _size_and_speed(study: Study) -> Table:
    def row(result: Result) -> list[Cell]:
        ratio = study.effect(RULES, result, study.baseline(result.pair)).value
        rules = replace(RULES.cell(result), note=RULES.change_text(ratio))
        reached = count_cell(result.reached.sum(), len(result.reached))
        return [rules, reached, LM_QUERIES.cell(result), TIME.cell(result)]

    columns = ["System", "Rules", "Dev sentences reached", LM_QUERIES.title, TIME.title]
    caption = (
        "Rules are counted before any filtering, with their ratio to the baseline's. A dev sentence"
        " is reached if the system can derive one of its references at all."
    )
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
