"""The claims table."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import groupby

from lrhiero.report.blocks import MISSING, Block, Cell, Column, Note, Rows, Section, Table
from lrhiero.report.claims import Finding
from lrhiero.report.differences import other_differences
from lrhiero.report.effort import EQUAL_BLEU, at_equal_bleu
from lrhiero.report.measures import LM_QUERIES, RULES, SEARCH_ERRORS
from lrhiero.report.sections.papers import OURS, PUBLISHED
from lrhiero.report.sections.search import REFERENCES_ONLY
from lrhiero.report.study import Study
from lrhiero.report.verdicts import VERDICTS
from lrhiero.report.wording import loose_phrases_note, uncovered_note

Row = list[Cell | str]

_STYLES = dict(zip(VERDICTS, ("holds", "resized", "fails", "open"), strict=True))
_OF_THE_GRAMMAR = ("grammar.", "induction.", "pruning.", "training_size")
_VIEWS = {
    "fair": "Against Hiero with loose phrases",
    "distinct": "Counting only the queries that pass a cache",
}
_LEAD = (
    "A claimed change is as published if it is significant and its interval comes within a quarter"
    " of a published size, and has another size if it is significant but does not. It is"
    " contradicted if the interval rules out even three quarters of the least published size and"
    " shows no change in that direction. A claim of no change is as published only if the whole"
    " interval is within its margin, on both sides, and is contradicted by a clear difference."
    " All else is too little data."
)
_CAPTION = (
    "Published figures span the paper's data sets. Intervals are at 95%, widened by Holm's"
    " correction for the comparisons by the same figure. Those of speed allow for the machine's"
    " load."
)


def claims(study: Study, findings: Sequence[Finding]) -> Section:
    tested = [finding for finding in findings if finding.is_tested]
    untested = [finding for finding in findings if not finding.is_tested]
    columns = [Column("Claim"), Column("Figure", PUBLISHED, "published")]
    ours = [Column(pair, OURS) for pair in study.pairs]
    groups = _by_paper(tested, lambda finding: _rows(finding, study.pairs))
    blocks: list[Block] = [
        Table("claims", "", _CAPTION, columns + ours, groups, grouped_by="Paper"),
        *map(Note, filter(None, _caveats(tested))),
        Table(
            "claims-untested",
            f"Claims that need other systems ({len(untested)})",
            "Add a claim's two systems to `systems` in the config to test it.",
            columns,
            _by_paper(untested, lambda finding: [_claim(finding)]),
            grouped_by="Paper",
            folded=True,
        ),
    ]
    title = "Do the papers' claims hold here?"
    return Section("claims", "Claims", title, blocks, _LEAD if tested else "")


def _by_paper(findings: list[Finding], rows: Callable[[Finding], Iterable[Row]]) -> list[Rows]:
    groups = groupby(findings, lambda finding: finding.paper.label)
    return [Rows([row for each in group for row in rows(each)], label) for label, group in groups]


def _rows(finding: Finding, pairs: Sequence[str]) -> Iterator[Row]:
    for view in (finding, *finding.other_views):
        yield [*_claim(view), *(_verdict(view, pair) for pair in pairs)]
        if view.measure is LM_QUERIES:
            cells = [_at_equal_bleu(view, pair) for pair in pairs]
            if any(cell is not MISSING for cell in cells):
                how = (
                    f"Each at its least pop limit within {EQUAL_BLEU} of the BLEU that both reach."
                )
                text = f"At equal BLEU, against {view.names[1]}"
                yield [Cell(text, note=how, style="statement view"), "", *cells]


def _claim(finding: Finding) -> Row:
    claim = finding.claim
    notes = [
        f"{' against '.join(finding.names)}. {finding.measure.title}: {finding.expectation()}."
    ]
    if finding.view == "paper" and claim.note:
        notes.append(claim.note)
    differences = dict.fromkeys(
        str(difference)
        for system, other in finding.compared.values()
        for difference in other_differences(system.system, other.system)
        if finding.measure is not RULES or difference.setting.startswith(_OF_THE_GRAMMAR)
    )
    if differences and finding.view != "distinct":
        notes.append(f"They also differ in {'; '.join(differences)}.")
    if finding.view == "paper":
        return [Cell(claim.text, note=" ".join(notes), style="statement"), finding.published]
    return [Cell(_VIEWS[finding.view], note=" ".join(notes), style="statement view"), ""]


def _verdict(finding: Finding, pair: str) -> Cell:
    if pair not in finding.effects:
        return MISSING
    cell, verdict = finding.measure.interval_cell(finding.effects[pair]), finding.verdicts[pair]
    if finding.names_on(pair) != finding.names:
        cell = replace(cell, text=f"{' against '.join(finding.names_on(pair))}: {cell.text}")
    return replace(cell, note=verdict, style=f"verdict {_STYLES[verdict]}")


def _at_equal_bleu(finding: Finding, pair: str) -> Cell:
    compared = finding.compared.get(pair)
    if not (equal := compared and at_equal_bleu(*(each.searches for each in compared))):
        return MISSING
    limits = f"pop limits {equal.system.pop_limit:,} and {equal.other.pop_limit:,}"
    note = f"{LM_QUERIES.change_text(equal.distinct_ratio)} distinct; {limits}"
    ratio = equal.queries_ratio
    return Cell(LM_QUERIES.change_text(ratio), ratio, note=note, style="unjudged")


def _caveats(findings: list[Finding]) -> Iterator[str]:
    views = [view for finding in findings for view in (finding, *finding.other_views)]
    of_errors = [each for each in views if each.measure is SEARCH_ERRORS]
    others = [each for each in views if each.measure is not SEARCH_ERRORS]
    yield uncovered_note([effect for each in others for effect in each.effects.values()])
    if any(not effect.covers_tuning for each in of_errors for effect in each.effects.values()):
        yield (
            "Search errors are counted under the weights of each system's first run, so their"
            " interval covers the choice of sentences and not chance in tuning."
        )
    if any(not r.searches for each in of_errors for two in each.compared.values() for r in two):
        yield REFERENCES_ONLY
    yield loose_phrases_note(two for each in views for two in each.compared.values())
