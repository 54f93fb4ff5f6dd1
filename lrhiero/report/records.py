"""The rows of results.tsv and claims.tsv, which scripts read."""

from collections.abc import Iterator, Sequence
from statistics import fmean

from lrhiero.report.claims import Finding
from lrhiero.report.differences import other_differences
from lrhiero.report.effects import Effect
from lrhiero.report.effort import at_equal_bleu
from lrhiero.report.measures import (
    COVERED,
    DISTINCT_QUERIES,
    LM_QUERIES,
    RULES,
    SEARCH_ERRORS,
    TIME,
)
from lrhiero.report.result import MAIN, Result
from lrhiero.report.spreadsheet import Field
from lrhiero.report.study import Study

Record = dict[str, Field]

_LEAST_P = 0.0001
"""The files have four decimals, and no p-value is 0."""


def result_records(study: Study) -> list[Record]:
    gains, fair = study.against_baseline(), study.against_fair_hiero()
    return [_result_record(study, each, gains.get(each), fair.get(each)) for each in study.results]


def _result_record(
    study: Study, result: Result, gain: Effect | None, fair_gain: Effect | None
) -> Record:
    bleu, baseline = result.bleu(), study.baseline(result.pair)
    fair = study.fair_hiero(result) if fair_gain else None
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
        **_effect(gain, "bleu_gain", "bleu_gain_low", "bleu_gain_high", "p_value"),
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
    return record | {
        **_chance(gain),
        "bleu_detectable": gain.detectable if gain else None,
        "tuning_share": _tuning_share(gain),
        "also_differs_in": _differences(result, baseline),
        "fair_baseline": fair.name if fair else None,
        **_effect(fair_gain, "fair_gain", "fair_gain_low", "fair_gain_high", "fair_p_value"),
        "distinct_lm_queries": DISTINCT_QUERIES.of(result),
        **_equal_bleu(None if result is baseline else (result, baseline)),
        "searched_sentences": len(result.search_errors) if result.searches else None,
        "missed_references": result.outcomes.count("search error"),
        "rules_estimated": "yes" if result.has_estimated_rules else "no",
    }


def claim_records(findings: Sequence[Finding], pairs: Sequence[str]) -> Iterator[Record]:
    for finding in findings:
        views: dict[str, Finding] = {each.view: each for each in finding.other_views}
        for pair in pairs:
            effect, compared = finding.effects.get(pair), finding.compared.get(pair)
            record: Record = {
                "paper": finding.paper.name,
                "claim": finding.claim.text,
                "pair": pair,
                **dict(zip(("system", "against"), finding.names_on(pair), strict=True)),
                "measure": finding.claim.measure,
                "expected": finding.expectation(pair),
                "published": finding.published,
                "effect": "ratio" if finding.measure.is_ratio else "difference",
                **_effect(effect, "ours", "low", "high", "p_value"),
                "verdict": finding.verdicts.get(pair, "not tested"),
                "published_low": min(finding.sizes_for(pair), default=None),
                "published_high": max(finding.sizes_for(pair), default=None),
                **_chance(effect),
                "detectable": effect.detectable if effect else None,
                "also_differs_in": _differences(*compared) if compared else None,
                **_equal_bleu(compared if finding.measure is LM_QUERIES else None),
            }
            for name in ("fair", "distinct"):
                view = views.get(name)
                columns = (f"{name}_{column}" for column in ("ours", "low", "high", "p_value"))
                record |= _effect(view.effects.get(pair) if view else None, *columns)
                record[f"{name}_verdict"] = view.verdicts.get(pair) if view else None
            yield record


def _effect(effect: Effect | None, *columns: str) -> Record:
    if effect is None:
        return dict.fromkeys(columns)
    return dict(zip(columns, (effect.value, effect.low, effect.high, _p(effect.p)), strict=True))


def _p(p: float | None) -> float | None:
    return None if p is None else max(p, _LEAST_P)


def _chance(effect: Effect | None) -> Record:
    if effect is None or effect.p is None:
        return {"p_uncorrected": None, "covers_tuning": None}
    covers = "yes" if effect.covers_tuning else "no"
    return {"p_uncorrected": _p(effect.p_uncorrected), "covers_tuning": covers}


def _tuning_share(effect: Effect | None) -> float | None:
    return effect.chance.tuning_share if effect and effect.chance and effect.covers_tuning else None


def _differences(result: Result, other: Result) -> str:
    return " ".join(each.setting for each in other_differences(result.system, other.system))


def _equal_bleu(compared: tuple[Result, Result] | None) -> Record:
    equal = at_equal_bleu(*(each.searches for each in compared)) if compared else None
    return {
        "queries_at_equal_bleu": equal.queries_ratio if equal else None,
        "distinct_at_equal_bleu": equal.distinct_ratio if equal else None,
    }
