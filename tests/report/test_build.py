"""The files of a whole report."""

import csv
import html
import re
from xml.etree import ElementTree

import pytest
from support.results import HOSTILE_NAME

from lrhiero.report.spreadsheet import read_tsv
from lrhiero.report.terminal import print_results


def test_results_have_a_row_for_each_system(report):
    rows = {row["system"]: row for row in read_tsv(report / "results.tsv")}
    assert list(rows) == ["gnf-2", "gnf-4", "hiero", HOSTILE_NAME]
    two, four, hiero = rows["gnf-2"], rows["gnf-4"], rows["hiero"]
    assert [row["rules"] for row in (two, four, hiero)] == ["1000", "1500", "9000"]
    assert [row["covered"] for row in (two, four, hiero)] == ["10", "21", "25"]
    assert (two["search_errors"], two["dev_sentences"], two["p_value"]) == ("2", "130", "")
    assert float(hiero["lm_queries"]) == pytest.approx(3 * float(two["lm_queries"]))
    assert float(two["ms_per_sentence"]) == pytest.approx(float(two["lm_queries"]) / 1000, abs=1e-4)
    assert float(four["bleu_low"]) < float(four["bleu"]) < float(four["bleu_high"])
    gain = float(four["bleu"]) - float(two["bleu"])
    assert float(four["bleu_gain"]) == pytest.approx(gain, abs=1e-3)
    assert float(four["p_value"]) < 0.001


def test_claims_are_judged_or_marked_as_not_tested(report):
    rows = {row["claim"]: row for row in read_tsv(report / "claims.tsv")}
    size = rows["With four gaps, GNF is still several times smaller than Hiero"]
    assert (size["published"], size["ours"]) == ("0.19× to 0.40×", "0.1667")
    assert size["verdict"] == "as published"
    assert rows["Gaps beyond the second add no BLEU"]["verdict"] == "contradicted"
    assert rows["Soft syntax raises BLEU"]["verdict"] == "not tested"


def test_each_link_leads_to_a_file_and_each_file_has_a_link(report):
    page = (report / "index.html").read_text("utf-8")
    links = set(re.findall(r'<a href="([^"#][^"]*)"', page))
    files = {path.relative_to(report).as_posix() for path in report.rglob("*.*")}
    assert links == files - {"index.html"}
    assert {"tables/claims.tex", "tables/scores.csv", "charts/bleu-by-gaps.de-en.pdf"} <= links


def test_charts_are_whole_and_keep_names_as_text(report):
    for path in (report / "charts").glob("*.svg"):
        assert ElementTree.parse(path).getroot().tag.endswith("svg")
        assert path.with_suffix(".pdf").read_bytes().rstrip().endswith(b"%%EOF")
    chart = ElementTree.parse(report / "charts" / "bleu-by-size.de-en.svg").getroot()
    texts = {text.text: text for text in chart.iterfind(".//{*}text")}
    legend = texts[HOSTILE_NAME]
    assert 0 < float(legend.get("y")) < float(chart.get("viewBox").split()[3])


def test_no_exported_text_is_a_formula(report):
    fields = []
    for path in [*report.glob("*.tsv"), *report.glob("tables/*.csv")]:
        with path.open(encoding="utf-8-sig", newline="") as file:
            rows = list(csv.reader(file, delimiter="\t" if path.suffix == ".tsv" else ","))
        assert len({len(row) for row in rows}) == 1
        fields += (field for row in rows for field in row)
    assert f"'{HOSTILE_NAME}" in fields
    assert not [field for field in fields if re.match(r"[=+@]|-(?![\d.]+$)", field)]


def test_terminal_shows_names_as_they_are(report, capsys):
    print_results(report / "results.tsv")
    lines = capsys.readouterr().out.splitlines()
    assert any(HOSTILE_NAME in line and "'" not in line for line in lines)
    assert any("hiero" in line and "9,000" in line for line in lines)


def test_terminal_never_rounds_p_to_zero(report, capsys):
    print_results(report / "results.tsv")
    (row,) = (line.split() for line in capsys.readouterr().out.splitlines() if " gnf-4  " in line)
    assert 0 < float(row[3]) < 0.001


def test_terminal_gives_the_answer_of_the_first_screen(report, capsys):
    print_results(report / "results.tsv")
    printed, page = capsys.readouterr().out.split(), (report / "index.html").read_text("utf-8")
    points = re.findall("<dt>(.*?)</dt><dd>(.*?)</dd>", page)
    assert [label for label, _ in points] == ["BLEU", "Reach", "Size", "Speed", "Caution", "Claims"]
    for label, text in points:
        assert f"{label}: {html.unescape(text)}" in " ".join(printed)
