import csv

import pytest

from lrhiero.report.blocks import MISSING, Cell, Column, Rows, Table
from lrhiero.report.latex import write_latex
from lrhiero.report.spreadsheet import read_tsv, write_csv, write_tsv

GAIN = Cell("−0.50*", -0.5, (-0.9, -0.1), "−0.90 to −0.10", style="best")
TABLE = Table(
    "t",
    "50% of a_b",
    "See `x`.",
    ["System", Column("BLEU", "Ours")],
    [Rows([["[a] \\input{x} & $", GAIN], ["=SUM(A1)", MISSING]], "@de-en")],
)


def test_csv_has_numbers_and_no_formulas(tmp_path):
    write_csv(TABLE, tmp_path / "t.csv")
    assert list(csv.reader((tmp_path / "t.csv").read_text("utf-8-sig").splitlines())) == [
        ["Pair", "System", "Ours: BLEU", "Ours: BLEU (low)", "Ours: BLEU (high)"],
        ["'@de-en", "[a] \\input{x} & $", "-0.5", "-0.9", "-0.1"],
        ["'@de-en", "'=SUM(A1)", "", "", ""],
    ]


@pytest.mark.parametrize("name", ["=1", "'=1", " +1", "-a", "'a", 'a "b"', "a\tb", "žluť"])
def test_a_name_comes_back_from_tsv(tmp_path, name):
    write_tsv([{"system": name, "bleu": 1.23456}, {"system": "b", "ter": 2}], tmp_path / "t.tsv")
    assert read_tsv(tmp_path / "t.tsv") == [
        {"system": name, "bleu": "1.2346", "ter": ""},
        {"system": "b", "bleu": "", "ter": "2"},
    ]


def test_latex_keeps_text_as_text(tmp_path):
    write_latex(TABLE, tmp_path / "t.tex")
    lines = (tmp_path / "t.tex").read_text("utf-8").splitlines()
    assert r"\begin{tabular}{lr}" in lines
    assert r"\caption{50\% of a\_b. See x.}" in lines
    assert (
        r"{[}a{]} \textbackslash{}input\{x\} \& \$ & "
        r"\textbf{$-$0.50{*}} {\scriptsize ($-$0.90 to $-$0.10)} \\"
    ) in lines
