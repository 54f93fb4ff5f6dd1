"""Testing the papers' claims on an experiment's results."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

from lrhiero.config.system import System
from lrhiero.report.effects import Effect
from lrhiero.report.measures import MEASURES, Measure
from lrhiero.report.published import Claim, Paper, papers
from lrhiero.report.roles import name_for
from lrhiero.report.study import Study

Verdict = Literal["holds", "doesn't hold", "not significant"]


def judge(claim: Claim, effect: Effect) -> Verdict:
    match claim.expect:
        case "more":
            holds, fails = effect.direction > 0, effect.direction < 0
        case "less":
            holds, fails = effect.direction < 0, effect.direction > 0
        case "no gain":
            holds, fails = effect.high < claim.bound, effect.direction > 0
        case "at least":
            holds, fails = effect.low >= claim.bound, effect.high < claim.bound
        case "at most":
            holds, fails = effect.high <= claim.bound, effect.low > claim.bound
    return "doesn't hold" if fails else "holds" if holds else "not significant"


@dataclass(frozen=True)
class Finding:
    """A claim, with what each pair says of it."""

    paper: Paper
    claim: Claim
    cast: dict[str, System]
    effects: dict[str, Effect]
    """By pair; empty if the experiment lacks a system."""

    @property
    def measure(self) -> Measure:
        return MEASURES[self.claim.measure]

    @property
    def names(self) -> list[str]:
        return [name_for(role, self.cast) for role in (self.claim.system, self.claim.against)]

    @property
    def verdicts(self) -> dict[str, Verdict]:
        return {pair: judge(self.claim, effect) for pair, effect in self.effects.items()}

    @property
    def expectation(self) -> str:
        expect, bound = self.claim.expect, self.measure.change_text(self.claim.bound)
        if expect == "no gain":
            return f"no gain, and under {bound}"
        return expect if expect in ("more", "less") else f"{expect} {bound}"

    @property
    def published(self) -> str:
        """The same effect in the paper, from the least to the most over its data sets."""
        if self.claim.table is None:
            return self.claim.published
        (table,) = (table for table in self.paper.tables if table.name == self.claim.table)
        pairs = zip(table.values(self.claim.system), table.values(self.claim.against), strict=True)
        changes = sorted(a / b if self.measure.is_ratio else a - b for a, b in pairs if a and b)
        return " to ".join(dict.fromkeys(map(self.measure.change_text, (changes[0], changes[-1]))))


def findings(study: Study) -> list[Finding]:
    return [_test(study, paper, claim) for paper in papers() for claim in paper.claims]


def _test(study: Study, paper: Paper, claim: Claim) -> Finding:
    cast, measure = study.cast([claim.system, claim.against]), MEASURES[claim.measure]

    def effects() -> Iterator[tuple[str, Effect]]:
        for pair in study.pairs:
            results = study.of_pair(pair, [cast[claim.system], cast[claim.against]])
            if len(results) == 2 and all(measure.of(result) is not None for result in results):
                yield pair, study.effect(measure, *results)

    return Finding(paper, claim, cast, dict(effects()) if len(cast) == 2 else {})
