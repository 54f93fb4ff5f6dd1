"""The rows of results.tsv and claims.tsv, which scripts read."""

from collections.abc import Iterator, Sequence
from statistics import fmean

from lrhiero.report.claims import Finding
from lrhiero.report.measures import BLEU, COVERED, LM_QUERIES, RULES, SEARCH_ERRORS, TIME
from lrhiero.report.result import MAIN, Result
from lrhiero.report.spreadsheet import Field
from lrhiero.report.study import Study

Record = dict[str, Field]


def result_records(study: Study) -> list[Record]:
    return [_result_record(study, result) for result in study.results]


def _result_record(study: Study, result: Result) -> Record:
    bleu, baseline = result.bleu(), study.baseline(result.pair)
    effect = None if result is baseline else study.effect(BLEU, result, baseline)
    record: Record = {
        "pair": result.pair,
        "system": result.name,
        "bleu": bleu.mean,
        "chrf": result.mean("chrf"),
        "ter": result.mean("ter"),
        "rules": RULES.of(result),
        "covered": COVERED.of(result),
        "lm_queries": LM_QUERIES.of(result),
        "ms_per_sentence": TIME.of(result),
        "runs": result.system.tuning.runs,
        "bleu_run_deviation": bleu.run_deviation,
        "bleu_low": bleu.low,
        "bleu_high": bleu.high,
        "baseline": baseline.name,
        "bleu_gain": effect.value if effect else None,
        "bleu_gain_low": effect.low if effect else None,
        "bleu_gain_high": effect.high if effect else None,
        "p_value": effect.p if effect else None,
        "dev_bleu": fmean(history["dev_bleu"] for history in result.histories),
        "dev_sentences": len(result.coverage),
        "search_errors": SEARCH_ERRORS.of(result),
        "model_errors": result.outcomes.count("model error"),
    }
    for scoring in result.scorings:
        if scoring != MAIN:
            prefix = "" if scoring.test_set == "test" else f"{scoring.test_set}."
            suffix = "_detokenized" if scoring.readable else ""
            record[f"{prefix}bleu{suffix}"] = result.mean("bleu", scoring)
            record[f"{prefix}chrf{suffix}"] = result.mean("chrf", scoring)
    return record


def claim_records(findings: Sequence[Finding], pairs: Sequence[str]) -> Iterator[Record]:
    for finding in findings:
        for pair in pairs:
            effect = finding.effects.get(pair)
            yield {
                "paper": finding.paper.name,
                "claim": finding.claim.text,
                "pair": pair,
                "system": finding.names[0],
                "against": finding.names[1],
                "measure": finding.claim.measure,
                "expected": finding.expectation,
                "published": finding.published,
                "effect": "ratio" if finding.measure.is_ratio else "difference",
                "ours": effect.value if effect else None,
                "low": effect.low if effect else None,
                "high": effect.high if effect else None,
                "p_value": effect.p if effect else None,
                "verdict": finding.verdicts.get(pair, "not tested"),
            }
