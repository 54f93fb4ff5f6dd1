from dataclasses import replace

import pytest
from support.results import Quality, fake_run

from lrhiero.report.claims import Finding, findings
from lrhiero.report.effects import Effect
from lrhiero.report.measures import MEASURES
from lrhiero.report.published import papers
from lrhiero.report.records import claim_records
from lrhiero.report.study import Study

SAME, OTHER_SIZE = "as published", "same direction, another size"
CONTRADICTED, OPEN = "contradicted", "too little data"


def finding_for(words, effect=None):
    ((paper, claim),) = ((p, c) for p in papers() for c in p.claims if words in c.text)
    return Finding(paper, claim, {}, {"pair": effect})


@pytest.mark.parametrize(
    ("claim", "value", "low", "high", "verdict"),
    [
        # Published: 0 to +0.18.
        ("second add no BLEU", -0.86, -1.4, -0.3, CONTRADICTED),
        ("second add no BLEU", -0.86, -1.9, 0.2, OPEN),
        ("second add no BLEU", 0.0, -0.3, 0.3, SAME),
        ("second add no BLEU", 0.0, -0.6, 0.4, OPEN),
        ("second add no BLEU", 0.3, 0.2, 0.4, CONTRADICTED),
        ("second add no BLEU", -0.4, -0.7, -0.1, OTHER_SIZE),
        # Published: 0.33× to 0.5×.
        ("Left-to-right search makes two", 1 / 12, 0.08, 0.09, OTHER_SIZE),
        ("Left-to-right search makes two", 0.4, 0.35, 0.45, SAME),
        ("Left-to-right search makes two", 0.8, 0.7, 0.9, OTHER_SIZE),
        ("Left-to-right search makes two", 1.0, 0.9, 1.1, CONTRADICTED),
        ("Left-to-right search makes two", 0.7, 0.4, 1.2, OPEN),
        # Published: −0.50 to +0.11.
        ("comes close", 2.99, 1.9, 4.1, CONTRADICTED),
        ("comes close", -2.99, -4.1, -1.9, CONTRADICTED),
        ("comes close", -0.2, -0.4, -0.1, SAME),
        ("comes close", 0.4, -0.2, 1.0, OPEN),
        # Published: +0.34 to +0.84.
        ("The reordering model raises", 0.5, 0.1, 0.9, SAME),
        ("The reordering model raises", 2.0, 1.5, 2.5, OTHER_SIZE),
        ("The reordering model raises", 0.1, 0.05, 0.15, OTHER_SIZE),
        ("The reordering model raises", 0.5, -0.1, 1.1, OPEN),
        ("The reordering model raises", 0.0, -0.2, 0.2, CONTRADICTED),
        ("The reordering model raises", -0.5, -0.9, -0.1, CONTRADICTED),
        ("The reordering model raises", 0.12, -0.01, 0.24, OPEN),
        ("The reordering model raises", 3.0, 1.0, 5.0, OTHER_SIZE),
        # A bound, and no size.
        ("at least 17.8% smaller", 0.85, 0.85, 0.85, OTHER_SIZE),
        ("at least 17.8% smaller", 0.2, 0.2, 0.2, SAME),
        ("at least 17.8% smaller", 1.1, 1.1, 1.1, CONTRADICTED),
        # Published without a size.
        ("repairs search errors", -9, -15, -2, SAME),
        ("repairs search errors", 0, -4, 4, OPEN),
        ("repairs search errors", 9, 2, 15, CONTRADICTED),
        # Exact counts.
        ("A GNF grammar is several", 0.2, 0.2, 0.2, SAME),
        ("A GNF grammar is several", 0.9, 0.9, 0.9, OTHER_SIZE),
        ("A GNF grammar is several", 1, 1, 1, CONTRADICTED),
    ],
)
def test_verdicts(claim, value, low, high, verdict):
    effect = Effect(value, low, high, finding_for(claim).measure.is_ratio)
    assert finding_for(claim, effect).verdicts == {"pair": verdict}


def test_verdicts_follow_the_data(workspace):
    qualities = {
        "gnf-3-lrm": Quality(errors=0.02),
        "gnf-3-nvlrm": Quality(errors=0.02),
        "lr-cp": Quality(search_errors=9, rules=1100),
        "lr-abc": Quality(reached=12, rules=1100),
        "lr-cp-qd15": Quality(rules=1100),
        "syntax": Quality(reached=1),
    }
    study = Study(fake_run(["hiero", "gnf-3", *qualities], qualities))
    verdicts = {(*f.names, f.claim.measure): f.verdicts.get("de-en") for f in findings(study)}
    assert verdicts["gnf-3-lrm", "gnf-3", "bleu"] == OTHER_SIZE
    assert verdicts["gnf-3-nvlrm", "gnf-3", "bleu"] == CONTRADICTED
    assert verdicts["lr-cp", "hiero", "rules"] == CONTRADICTED
    assert verdicts["lr-cp-qd15", "lr-cp", "search_errors"] == SAME
    assert verdicts["lr-abc", "lr-cp", "covered"] == OPEN
    assert verdicts["syntax", "hiero", "own_reach"] == OTHER_SIZE
    assert verdicts["greedy", "hiero", "bleu"] is None


def test_a_claim_on_queries_is_also_shown_fairly_by_distinct_queries_and_at_equal_bleu(workspace):
    qualities = {
        "hiero": Quality(queries=900, needed_pop_limit=10),
        "hiero-loose": Quality(queries=250),
    }
    study = Study(fake_run([*qualities, "lr-ab"], qualities))
    records = claim_records(findings(study), study.pairs)
    (row,) = (row for row in records if row["system"] == "lr-ab" and row["effect"] == "ratio")
    assert row["against"] == "hiero"
    figures = [row[key] for key in ("ours", "fair_ours", "distinct_ours", "queries_at_equal_bleu")]
    assert figures == pytest.approx([1 / 9, 0.4, 1 / 3, 10 / 9], rel=0.02)
    verdicts = [row[key] for key in ("verdict", "fair_verdict", "distinct_verdict")]
    assert verdicts == [OTHER_SIZE, SAME, SAME]
    assert row["also_differs_in"] == "grammar.loose_terminals search.max_span"


@pytest.mark.parametrize(
    ("claim", "published"),
    [
        ("A GNF grammar is several", "0.14× to 0.21×"),
        ("More gaps reach", "1.10× to 1.25×"),
        ("Queue diversity raises BLEU", "+1.66"),
        ("types a and b raise", "+0.08 to +0.45"),
        ("comes close", "−1.10 to +0.11"),
        ("at least 17.8% smaller", "0.42× to 0.82×"),
        ("keeps Hiero's BLEU", "−0.17 to +0.91"),
    ],
)
def test_published_figures_are_the_effects_in_the_papers_tables(claim, published):
    assert finding_for(claim).published == published


def test_what_a_paper_found_on_chinese_alone_is_asked_of_chinese_alone(workspace):
    pairs = {"de-en": {"tokenized": True}, "zh-en": {"tokenized": True}}
    study = Study(fake_run(["hiero", "lr-cp", "lr-cp-qd15", "lr-ab"], pairs=pairs, sentences=9))

    def verdicts(words, effect):
        (finding,) = (each for each in findings(study) if words in each.claim.text)
        return list(replace(finding, effects=dict.fromkeys(pairs, effect)).verdicts.values())

    assert verdicts("diversity raises", Effect(0.0, -0.3, 0.3)) == [OPEN, CONTRADICTED]
    assert verdicts("comes close", Effect(-0.9, -1.05, -0.75)) == [CONTRADICTED, SAME]


def test_the_published_gain_in_reach_is_over_the_brute_force_grammar():
    assert finding_for("More gaps reach").names == ["gnf-4", "lr-cp"]


@pytest.mark.parametrize("paper", papers(), ids=lambda paper: paper.name)
def test_published_data_is_consistent(paper):
    tables = {table.name: table for table in paper.tables}
    for table in paper.tables:
        assert table.measure in MEASURES
        assert {len(row.values) for row in table.rows} == {len(table.columns)}
    for claim in paper.claims:
        assert claim.measure in MEASURES
        assert claim.table is None or tables[claim.table].measure == claim.measure
        assert claim.expect in ("more", "less") or not MEASURES[claim.measure].is_ratio
        assert claim.table is None or Finding(paper, claim, {}, {}).published != "no figure"
