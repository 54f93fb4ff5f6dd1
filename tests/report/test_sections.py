"""What the sections hold for different experiments, before anything is drawn."""

import re
from pathlib import Path

import pytest
from support.results import Quality, fake_run

from lrhiero.files import write_json
from lrhiero.report.blocks import Chart, Note, Table
from lrhiero.report.build import report_sections
from lrhiero.report.claims import findings
from lrhiero.report.published import papers
from lrhiero.report.records import result_records
from lrhiero.report.result import Result
from lrhiero.report.study import Study

pytestmark = pytest.mark.usefixtures("workspace")


class Content:
    def __init__(self, *arguments, **options):
        self.study = Study(fake_run(*arguments, **{"sentences": 30} | options))
        self.findings = findings(self.study)
        self.sections = {each.name: each for each in report_sections(self.study, self.findings)}
        blocks = [block for section in self.sections.values() for block in section.blocks]
        self.tables = {block.name: block for block in blocks if isinstance(block, Table)}
        self.charts = {block.name: block for block in blocks if isinstance(block, Chart)}
        assert len(self.tables) + len(self.charts) == sum(
            isinstance(b, Table | Chart) for b in blocks
        )

    def rows(self, table):
        groups = self.tables[table].groups
        return [[cell.text for cell in row] for group in groups for row in group.rows]

    @property
    def answer(self):
        return self.sections["overview"].blocks[0].points

    def notes(self, section):
        return [block.text for block in self.sections[section].blocks if isinstance(block, Note)]


def test_an_estimated_number_of_rules_is_called_one(monkeypatch):
    monkeypatch.setattr(Result, "has_estimated_rules", property(lambda r: r.name == "hiero"))
    qualities = {name: Quality(rules=1_234_567) for name in ("gnf-2", "hiero")}
    content = Content(["gnf-2", "hiero"], qualities, sentences=12)
    assert [row[1] for row in content.rows("size-and-speed")] == ["1,234,567", "≈1,230,000"]
    assert "The rules of hiero are estimated" in content.tables["size-and-speed"].caption
    assert ["≈" in "".join(row) for row in content.rows("arity")] == [False, True]
    assert [row["rules_estimated"] for row in result_records(content.study)] == ["no", "yes"]


def test_the_systems_that_the_papers_name_fill_every_table_and_claim():
    parts = [(paper, part) for paper in papers() for part in (*paper.tables, *paper.figures)]
    roles = {role.replace("K", "2") for _, part in parts for role in part.roles}
    systems = sorted(role for role in roles if "+" not in role)
    systems.append({"name": "soft-syntax", "grammar": {"gaps": [2, 5]}})
    content = Content(systems, pairs={"en-de": {"tokenized": True}}, sentences=12)
    names = [*content.tables, *content.charts]
    for paper, part in parts:
        assert any(name.startswith(f"{paper.name}-{part.name}") for name in names)
        assert not content.notes(paper.name)
    assert all(finding.effects for finding in content.findings)
    assert ["greedy", "vb-pruned", "50.0", "75.0", "50.0", "75.0"] in content.rows(
        "compact-grammars-overlap"
    )
    assert ["vb", "hiero-1nt", "80.0", "25.0"] in content.rows("compact-grammars-entropy-agreement")


def test_each_gap_is_set_against_the_one_before():
    qualities = {
        f"gnf-{k}": Quality(reached=8 * k, rules=100 * k, queries=100 * k) for k in (1, 2, 3)
    }
    content = Content(["gnf-3", "gnf-1", "gnf-2"], qualities)
    assert [[row[0], *row[3:7], row[8]] for row in content.rows("overview")] == [
        ["gnf-1", "8", "", "100", "", ""],
        ["gnf-2", "16", "+8*", "200", "2.00×", "2.00×"],
        ["gnf-3", "25", "+9*", "300", "1.50×", "1.50×"],
    ]
    assert content.charts["coverage-by-gaps"].panels[0].series[0].y == [8, 16, 25]
    rule = "[X,1] nie [X,2] haben [X,3] → have never [X,2] [X,1] [X,3]"
    assert content.rows("reached-with-3-gaps")[0][2:] == [rule, "reordering"]
    # Glue adds gaps to all rules but the last of a sentence, and they don't count.
    assert content.rows("arity")[0][2:5] == ["0", "0", "1"]


def test_without_a_series_the_best_systems_are_set_against_the_baseline():
    qualities = {"phrase": Quality(errors=0.6), "lr-cp": Quality(errors=0)}
    content = Content(["phrase", "hiero", "lr-cp"], qualities, baseline="hiero")
    assert [row[0] for row in content.rows("overview")] == ["hiero", "lr-cp", "phrase"]
    summary = content.tables["overview"].groups[0].summary
    assert summary == "Highest BLEU: lr-cp, 100.00. Significantly above hiero: 1 of 2; below: 1."
    assert content.notes("gnf-extraction") == [
        "To fill the rest, add `gnf-4`, `lr-beam`, `gnf-1`, `gnf-2` and `gnf-3`."
    ]


def test_the_answer_says_what_was_found_and_what_could_have_been():
    qualities = {"gnf-1": Quality(errors=0.6, reached=2), "gnf-3": Quality(rules=1500)}
    content = Content(["hiero", "hiero-loose", "gnf-1", "gnf-2", "gnf-3"], qualities)
    bleu = content.answer["BLEU"]
    assert bleu.startswith("It rises with the second gap on de-en (+")
    assert "the third gap" not in bleu
    assert re.search(r"No other difference was found.*A true difference of [\d.]+ BLEU", bleu)
    assert "four times as many would bring" in bleu
    assert content.answer["Reach"].endswith("beyond chance with the second gap on de-en (+8).")
    assert content.answer["Size"].endswith("by 0% with the second gap and +50% with the third gap.")
    assert "gnf-3 against hiero-loose" in content.answer["Baseline"]


def test_a_gain_that_tuning_could_have_made_gets_no_star():
    def gain(luck):
        qualities = {"gnf-1": Quality(errors=0.35, luck=luck), "gnf-2": Quality(0.15, luck=luck)}
        content = Content(list(qualities), qualities, sentences=100)
        return result_records(content.study)[1], content.rows("scores")[1][3], content.answer

    (sure, starred, _), (unsure, plain, answer) = gain(0), gain(0.15)
    assert sure["p_value"] < 0.05 < unsure["p_value"] and starred == f"{plain}*"
    assert unsure["bleu_gain_low"] < 0 < sure["bleu_gain_low"]
    assert unsure["bleu_low"] < sure["bleu_low"] and unsure["tuning_share"] > 0.5
    assert "dev sentences for tuning makes" in answer["BLEU"]


def test_p_values_are_corrected_for_the_whole_table():
    pairs = {"de-en": {"tokenized": True}, "cs-en": {"tokenized": True}}
    content = Content(["hiero", "gnf-1", "gnf-2"], {"gnf-1": Quality(errors=0.3)}, pairs)
    tested = [row for row in result_records(content.study) if row["p_value"]]
    least = min(tested, key=lambda row: row["p_uncorrected"])
    assert least["p_value"] == pytest.approx(4 * least["p_uncorrected"])
    assert "correction for 4 comparisons" in content.tables["scores"].caption


def test_released_results_open_and_the_report_says_what_they_lack():
    content = Content(
        ["hiero", "gnf-2", "gnf-4"], {"gnf-2": Quality(search_errors=3)}, released=True
    )
    for text in (content.answer["BLEU"], content.tables["scores"].caption):
        assert "Chance in tuning is not covered" in text
    assert "no wider search" in content.notes("search")[0]
    row = result_records(content.study)[1]
    assert (row["covers_tuning"], row["search_errors"]) == ("no", 3)
    assert row["distinct_lm_queries"] is row["tuning_share"] is None


def test_systems_that_differ_in_more_than_the_thing_compared():
    assert "soft-syntax" in Content(["hiero", "gnf-1", "gnf-2", "soft-syntax"]).answer["Caution"]
    content = Content(["hiero", "soft-syntax"])
    assert "scoring.features" in content.answer["Caution"]
    assert "scoring.features direct against standard" in content.rows("other-differences")[0][2]
    assert "scoring.features direct against" in content.tables["claims"].cells(0)[0].note


def test_the_fair_hiero_stands_beside_the_papers():
    qualities = {"hiero": Quality(errors=0.6)}
    content = Content(["hiero", "hiero-loose", "lr-ab"], qualities)
    row = result_records(content.study)[2]
    assert row["p_value"] < 0.05 < row["fair_p_value"] and row["fair_baseline"] == "hiero-loose"
    assert [row[1] for row in content.rows("lr-improvements-bleu")[:2]] == ["hiero", "hiero-loose"]
    assert content.rows("claims")[-1][0] == "Against Hiero with loose phrases"
    for section in ("results", "claims"):
        assert any("lacks the loose phrases" in note for note in content.notes(section))


def test_queries_at_equal_bleu_are_those_of_the_least_pop_limit_that_keeps_it():
    qualities = {"hiero": Quality(queries=500, needed_pop_limit=10), "gnf-2": Quality()}
    content = Content(list(qualities), qualities)
    (row,) = content.tables["equal-bleu"].groups[0].rows
    assert [row[2].text, row[3].note, row[5].text] == ["100", "2.00×", "10"]
    assert [row[-1] for row in content.rows("search-by-pop-limit")] == ["1", "1", "0"] * 2
    assert content.charts["bleu-by-queries"].panels[0].series[1].y == [28.9, 29.9, 30.0]


def test_systems_that_run_on_some_pairs_only():
    pairs = {name: {"tokenized": True} for name in ("de-en", "cs-en", "zh-en")}
    places = {"gnf-2": ["de-en", "cs-en"], "gnf-4": ["de-en", "cs-en"]}
    places |= {"gnf-2-lrm": ["cs-en"], "gnf-4-lrm": ["de-en"], "greedy": ["zh-en"]}
    systems = ["hiero", *({"name": name, "pairs": each} for name, each in places.items())]
    systems.append({"name": "phrase", "pairs": "zh-en", "search": {"pop_limit": [5, 50]}})
    content = Content(systems, pairs=pairs, sentences=12)
    assert [len(group.rows) for group in content.tables["scores"].groups] == [4, 4, 4]
    assert [group.title for group in content.tables["overview"].groups] == ["de-en", "cs-en"]
    (finding,) = (f for f in content.findings if f.claim.text == "The reordering model raises BLEU")
    assert {pair: finding.names_on(pair) for pair in finding.effects} == {
        "de-en": ["gnf-4-lrm", "gnf-4"],
        "cs-en": ["gnf-2-lrm", "gnf-2"],
    }
    swept = content.charts["sweep-search.pop_limit-bleu"].panels
    assert [len(panel.series) for panel in swept] == [0, 0, 1]


def test_one_system_makes_a_report():
    content = Content(["phrase"])
    assert [row[0] for row in content.rows("overview")] == ["phrase"]
    assert "gaps" not in content.sections
    assert "claims" not in content.tables
    assert "`soft-syntax` with `grammar.gaps: 5`" in content.notes("soft-syntax")[0]


def test_runs_extra_tests_and_detokenised_scores():
    raw = {"extra_tests": {"news": {"source": "text", "references": ["text"]}}}
    pairs = {"de-en": raw, "cs-en": {"tokenized": True}}
    content = Content(["gnf-2", "hiero"], pairs=pairs, defaults={"tuning": {"runs": 3}})
    first, _, tokenized, _ = result_records(content.study)
    runs = [float(row[6]) for row in content.rows("tuning-runs")[:3]]
    assert first["bleu"] == pytest.approx(sum(runs) / 3, abs=0.01)
    assert content.tables["scores"].cells(1)[0].note == f"±{first['bleu_run_deviation']:.2f}"
    assert {
        "bleu_detokenized",
        "news.bleu",
        "news.chrf_detokenized",
    } <= first.keys() - tokenized.keys()
    assert [group.title for group in content.tables["scores-detokenized.news"].groups] == ["de-en"]
    assert [row[-1] == "–" for row in content.rows("scores")] == [False, False, True, True]
    assert len(content.charts["tuning"].panels[0].series) == 6


def test_a_sweep_gets_a_chart_for_each_setting():
    sweep = {"name": "gnf-2", "search": {"pop_limit": [1000, 10]}, "training_size": [500, None]}
    content = Content([sweep])
    chart = content.charts["sweep-search.pop_limit-bleu"]
    assert chart.log_x
    assert {series.name: series.x for series in chart.panels[0].series} == {
        "gnf-2+training_size=500": [10, 1000],
        "gnf-2+training_size=null": [10, 1000],
    }
    assert content.charts["sweep-training_size-bleu"].panels[0].ticks == {0: "500", 1: "null"}
    assert [row[0] for row in content.rows("corpus-training")] == ["de-en, 500 pairs", "de-en"]


def test_a_shared_job_costs_once():
    content = Content(["gnf-2", "gnf-2-lrm", "hiero"])
    assert [row[:3] for row in content.rows("cost-by-stage")] == [
        ["score_rules", "2", "4.0"],
        ["symmetrize", "1", "2.0"],
    ]


def test_the_built_in_corpus_is_credited():
    content = Content(["gnf-2"], pairs={"de-en": {"train": {"builtin": "gettext"}}})
    assert ["pretix==2026.8.0", "AGPL-3.0", "https://pretix.eu"] in content.rows("corpus-credit")
    assert "not the papers' data" in content.tables["corpus-credit"].caption


def test_warnings_about_the_data_open_the_report_and_are_all_listed():
    warnings = ["a.de, line 3: <b>broken</b>; mend it", "a.en, line 9: broken too"]
    write_json(Path("results/fake/de-en/_shared/warnings.json"), {"warnings": warnings})
    content = Content(["gnf-2"])
    assert [cell.text for cell in content.tables["corpus-warnings"].cells(0)] == warnings
    first = next(iter(content.sections["overview"].blocks[0].points.items()))
    assert first == (
        "Warning",
        "de-en: a.de, line 3: <b>broken</b>. The Corpus section has 1 more.",
    )
