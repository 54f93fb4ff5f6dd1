"""The claims table."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import groupby

from lrhiero.report.blocks import MISSING, Cell, Column, Rows, Section, Table
from lrhiero.report.claims import Finding, Verdict
from lrhiero.report.sections.papers import OURS, PUBLISHED
from lrhiero.report.study import Study

_STYLES: dict[Verdict, str] = {"holds": "holds", "doesn't hold": "fails", "not significant": "open"}


def claims(study: Study, findings: Sequence[Finding]) -> Section:
    def tested(finding: Finding) -> list[Cell | str]:
        return [*_claim(finding), *(_verdict(finding, pair) for pair in study.pairs)]

    columns = [Column("Claim"), Column("Figure", PUBLISHED, "published")]
    ours = [Column(pair, OURS) for pair in study.pairs]
    caption = (
        "A claim holds if the data rule out the opposite, doesn't hold if they rule out the claim,"
        " and is not significant if they allow both. Published figures span the paper's data sets."
    )
    groups = _by_paper([finding for finding in findings if finding.effects], tested)
    table = Table("claims", "", caption, columns + ours, groups, grouped_by="Paper")

    untested = [finding for finding in findings if not finding.effects]
    rest = Table(
        "claims-untested",
        f"Claims that need other systems ({len(untested)})",
        "Add a claim's two systems to `systems` in the config to test it.",
        columns,
        _by_paper(untested, _claim),
        grouped_by="Paper",
        folded=True,
    )
    return Section("claims", "Claims", "Do the papers' claims hold here?", [table, rest])


def _by_paper(findings: list[Finding], row: Callable[[Finding], list[Cell | str]]) -> list[Rows]:
    groups = groupby(findings, lambda finding: finding.paper.label)
    return [Rows(list(map(row, group)), label) for label, group in groups]


def _claim(finding: Finding) -> list[Cell | str]:
    test = f"{' against '.join(finding.names)}. {finding.measure.title}: {finding.expectation}"
    return [Cell(finding.claim.text, note=test, style="statement"), finding.published]


def _verdict(finding: Finding, pair: str) -> Cell:
    if pair not in finding.effects:
        return MISSING
    cell, verdict = finding.measure.change_cell(finding.effects[pair]), finding.verdicts[pair]
    return replace(
        cell, text=cell.text.rstrip("*"), note=verdict, style=f"verdict {_STYLES[verdict]}"
    )
