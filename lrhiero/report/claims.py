"""Testing the papers' claims on an experiment's results."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Literal

from lrhiero.config.languages import base_language
from lrhiero.config.system import System
from lrhiero.report.effects import Effect
from lrhiero.report.measures import DISTINCT_QUERIES, LM_QUERIES, MEASURES, Measure
from lrhiero.report.published import Claim, Paper, papers
from lrhiero.report.result import Result
from lrhiero.report.roles import FAIR_HIERO, name_for
from lrhiero.report.study import Study
from lrhiero.report.verdicts import Verdict, judge

View = Literal["paper", "fair", "distinct"]
"""A claim as the paper tests it; against Hiero with loose phrases; or by distinct LM queries."""


@dataclass(frozen=True)
class Finding:
    """A claim, with what each pair says of it."""

    paper: Paper
    claim: Claim
    cast: dict[str, System]
    effects: dict[str, Effect]
    """By pair, for those that have both systems."""
    compared: dict[str, tuple[Result, Result]] = field(default_factory=dict)
    view: View = "paper"
    other_views: list["Finding"] = field(default_factory=list)

    @property
    def measure(self) -> Measure:
        return DISTINCT_QUERIES if self.view == "distinct" else MEASURES[self.claim.measure]

    @property
    def names(self) -> list[str]:
        return [name_for(role, self.cast) for role in _roles(self.claim, self.view)]

    def names_on(self, pair: str) -> list[str]:
        """Another pair may fill a role with another system."""
        return [each.name for each in self.compared[pair]] if pair in self.compared else self.names

    @property
    def verdicts(self) -> dict[str, Verdict]:
        effects = self.effects.items()
        return {pair: judge(self.claim, effect, self.sizes_for(pair)) for pair, effect in effects}

    @property
    def is_tested(self) -> bool:
        return any(each.effects for each in (self, *self.other_views))

    def expectation(self, pair: str | None = None) -> str:
        if self.claim.expect in ("more", "less"):
            return self.claim.expect
        ends = [*self.sizes_for(pair), -self.claim.margin, self.claim.margin]
        return f"{self.claim.expect}, within {self.measure.range_text(ends)}"

    @property
    def published(self) -> str:
        """The same effect in the paper, from the least to the most over its data sets."""
        apart = [column for columns in self.claim.columns_from.values() for column in columns]
        sizes = self._sizes([*self.claim.columns, *apart])
        return self.measure.range_text(sizes) if sizes else self.claim.published

    def sizes_for(self, pair: str | None) -> list[float]:
        """The published effects that a pair's is judged by."""
        columns = self.claim.columns
        if pair is not None and pair in self.compared:
            language = base_language(self.compared[pair][0].build.pair.languages[0])
            columns = self.claim.columns_from.get(language, columns)
        return self._sizes(columns)

    def _sizes(self, columns: Sequence[str]) -> list[float]:
        claim, sizes = self.claim, list(self.claim.sizes)
        for table in (table for table in self.paper.tables if table.name == claim.table):
            for column in columns or table.columns:
                roles = claim.system, claim.against_in.get(column, claim.against)
                a, b = (table.values(role)[table.columns.index(column)] for role in roles)
                if a and b:
                    sizes.append(a / b if self.measure.is_ratio else a - b)
        return sizes


def findings(study: Study) -> list[Finding]:
    """Comparisons by one figure are corrected together, and each view apart from the others."""
    by_claim = [list(_views(study, paper, claim)) for paper in papers() for claim in paper.claims]
    families: dict[tuple[Measure, View], list[Finding]] = defaultdict(list)
    for views in by_claim:
        views[0].other_views.extend(view for view in views[1:] if view.compared)
        for finding in views:
            families[finding.measure, finding.view].append(finding)
    for (measure, _), family in families.items():
        effects = study.effects(measure, [two for f in family for two in f.compared.values()])
        for finding in family:
            finding.effects.update({pair: effects[two] for pair, two in finding.compared.items()})
    return [views[0] for views in by_claim]


def _views(study: Study, paper: Paper, claim: Claim) -> Iterator[Finding]:
    views: list[View] = ["paper"]
    if MEASURES[claim.measure] is LM_QUERIES:
        views.append("distinct")
    if claim.against == "hiero":
        views.append("fair")
    for view in views:
        roles = _roles(claim, view)
        finding = Finding(paper, claim, study.cast(roles), {}, view=view)
        for pair in study.pairs:
            cast = study.cast(roles, pair)
            if len(cast) < 2 or (view == "fair" and not cast[claim.system].grammar.loose_terminals):
                continue
            system, other = study.of_pair(pair, [cast[role] for role in roles])
            if None not in map(finding.measure.of, (system, other)):
                finding.compared[pair] = system, other
        yield finding


def _roles(claim: Claim, view: View) -> list[str]:
    return [claim.system, FAIR_HIERO if view == "fair" else claim.against]
