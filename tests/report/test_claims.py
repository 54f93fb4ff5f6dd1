import pytest
from support.results import Quality, fake_run

from lrhiero.report.claims import Finding, findings, judge
from lrhiero.report.effects import Effect
from lrhiero.report.measures import MEASURES
from lrhiero.report.published import Claim, papers
from lrhiero.report.study import Study


@pytest.mark.parametrize(
    ("expect", "bound", "effect", "verdict"),
    [
        ("more", 0, Effect(0.5, 0.1, 0.9, p=0.01), "holds"),
        ("more", 0, Effect(0.5, 0.1, 0.9, p=0.06), "not significant"),
        ("more", 0, Effect(-0.5, -0.9, -0.1, p=0.01), "doesn't hold"),
        ("less", 0, Effect(0.8, 0.7, 0.9, is_ratio=True), "holds"),
        ("less", 0, Effect(1.2, 1.1, 1.3, is_ratio=True), "doesn't hold"),
        ("no gain", 0.5, Effect(0.0, -0.3, 0.3, p=0.9), "holds"),
        ("no gain", 0.5, Effect(-1.0, -1.3, -0.7, p=0.001), "holds"),
        ("no gain", 0.5, Effect(0.0, -0.8, 0.8, p=0.9), "not significant"),
        ("no gain", 0.5, Effect(0.3, 0.2, 0.4, p=0.001), "doesn't hold"),
        ("at least", -0.5, Effect(-0.2, -0.4, -0.1, p=0.01), "holds"),
        ("at least", -0.5, Effect(-0.4, -0.8, 0.1, p=0.1), "not significant"),
        ("at least", -0.5, Effect(-0.9, -1.2, -0.6, p=0.01), "doesn't hold"),
        ("at most", 0.5, Effect(0.4, 0.4, 0.4, is_ratio=True), "holds"),
        ("at most", 0.5, Effect(0.49, 0.45, 0.53, is_ratio=True), "not significant"),
        ("at most", 0.5, Effect(0.8, 0.7, 0.9, is_ratio=True), "doesn't hold"),
    ],
)
def test_verdicts(expect, bound, effect, verdict):
    claim = Claim(text="", system="", against="", measure="bleu", expect=expect, bound=bound)
    assert judge(claim, effect) == verdict


def test_verdicts_follow_the_data(workspace):
    qualities = {
        "gnf-3-lrm": Quality(errors=0.02),
        "gnf-3-nvlrm": Quality(errors=0.02),
        "lr-cp": Quality(search_errors=9, rules=900),
        "lr-abc": Quality(reached=12, rules=900),
        "lr-cp-qd15": Quality(rules=900),
        "syntax": Quality(reached=1),
    }
    study = Study(fake_run(["hiero", "gnf-3", *qualities], qualities))
    verdicts = {(*f.names, f.claim.measure): f.verdicts.get("de-en") for f in findings(study)}
    assert verdicts["gnf-3-lrm", "gnf-3", "bleu"] == "holds"
    assert verdicts["gnf-3-nvlrm", "gnf-3", "bleu"] == "doesn't hold"
    assert verdicts["lr-cp", "hiero", "rules"] == "doesn't hold"
    assert verdicts["lr-cp-qd15", "lr-cp", "search_errors"] == "holds"
    assert verdicts["lr-abc", "lr-cp", "covered"] == "not significant"
    assert verdicts["syntax", "hiero", "own_reach"] == "holds"
    assert verdicts["greedy", "hiero", "bleu"] is None


def test_published_figures_are_the_effects_in_the_papers_tables():
    shown = {c.text: Finding(p, c, {}, {}).published for p in papers() for c in p.claims}
    assert shown["A GNF grammar is several times smaller than Hiero's"] == "0.14× to 0.21×"
    assert shown["Queue diversity raises BLEU"] == "+1.66"
    assert shown["Pruned Variational Bayes keeps Hiero's BLEU"] == "−0.17 to +0.91"


@pytest.mark.parametrize("paper", papers(), ids=lambda paper: paper.name)
def test_published_data_is_consistent(paper):
    tables = {table.name: table for table in paper.tables}
    for table in paper.tables:
        assert table.measure in MEASURES
        assert {len(row.values) for row in table.rows} == {len(table.columns)}
    for claim in paper.claims:
        assert claim.measure in MEASURES
        assert claim.table is None or tables[claim.table].measure == claim.measure
