import shutil
from pathlib import Path

import pandas as pd
import pytest
from support.frames import LOOKALIKES, kinds
from support.results import fake_run
from support.texts import write

from lrhiero import InputError, read_claims, read_results
from lrhiero.experiment_paths import folder_name
from lrhiero.report.build import write_report
from lrhiero.report.spreadsheet import write_tsv

SYSTEMS = ["hiero", "gnf-2-abc-lrm", "phrase-lrm"]
HEADER = "pair\tsystem\tbleu\trules"


def test_each_value_that_the_report_writes_comes_back_with_its_type(tmp_path, monkeypatch):
    written = {}

    def keeping(rows, path):
        written[path.name] = rows
        write_tsv(rows, path)

    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("lrhiero.report.build.write_tsv", keeping)
    monkeypatch.setattr("lrhiero.report.build.write_charts", lambda *_: {})
    monkeypatch.setattr("lrhiero.report.build.write_page", lambda *_: None)
    systems = [{"name": "007", "base": "gnf-2"}, {"name": "1e3", "base": "gnf-4"}, "hiero"]
    write_report(fake_run(systems, pairs={"de-en": {}}, sentences=20), tmp_path)
    for read, name in ((read_results, "results.tsv"), (read_claims, "claims.tsv")):
        frame = read(tmp_path)
        for row, record in zip(frame.to_dict("records"), written[name], strict=True):
            for column, value in record.items():
                if value in (None, ""):
                    assert pd.isna(row[column]), column
                else:
                    assert row[column] == pytest.approx(value, abs=1e-4), column


@pytest.mark.parametrize("name", [*LOOKALIKES, " a\tb ", "cafe\u0301"])
def test_a_name_comes_back_as_typed(tmp_path, name):
    row = {"pair": name, "system": name, "baseline": name, "against": name}
    write_tsv([row | {"bleu": -1.5, "verdict": "x"}], tmp_path / "t.tsv")
    for read in (read_results, read_claims):
        assert read(tmp_path / "t.tsv").loc[0, [*row, "bleu"]].tolist() == [name] * 4 + [-1.5]


def test_types_hold_for_empty_columns_and_for_columns_of_later_versions(tmp_path):
    empty = dict.fromkeys(["baseline", "covered", "p_value", "unheard_of"])
    full = {"pair": "p", "system": "s", "bleu": 30, "rules": 5, "news.chrf": 2, "note": "x"}
    write_tsv([full | empty], tmp_path / "results.tsv")
    frame = read_results(tmp_path)
    assert frame[list(empty)].isna().all(axis=None)
    assert kinds(frame) == {
        **dict.fromkeys(["pair", "system", "baseline", "note"], "text"),
        **dict.fromkeys(["bleu", "news.chrf", "p_value", "unheard_of"], "float64"),
        **dict.fromkeys(["rules", "covered"], "Int64"),
    }


@pytest.mark.parametrize(
    "path",
    [
        *(".", "reports", "reports/tiny", "reports/tiny/tables", "reports/tiny/results.tsv"),
        *("results", "results/tiny", "results/tiny/de-en", "results/tiny/de-en/.."),
    ],
)
def test_any_folder_of_an_experiment_gives_its_results(project, path):
    assert read_results(path).system.tolist() == SYSTEMS


@pytest.mark.parametrize("below", ["", "model", "run-2", "run-2/model"])
def test_the_folder_of_a_system_gives_its_row(project, below):
    frame = read_results(Path("results/tiny/de-en/gnf-2-abc-lrm", below))
    assert frame.system.to_dict() == {0: "gnf-2-abc-lrm"}


def test_the_folder_of_a_system_gives_the_claims_on_either_side_of_which_it_stands(project):
    every, own = read_claims("."), read_claims("results/tiny/de-en/hiero")
    assert 0 < len(own) == ((every.system == "hiero") | (every.against == "hiero")).sum()
    assert len(own) < len(every)


def test_a_folder_is_matched_to_a_name_that_it_cannot_spell(own_project):
    rows = [{"pair": "de-en", "system": name, "bleu": 1.0} for name in ("a/b", "c")]
    write_tsv(rows, Path("reports/tiny/results.tsv"))
    (folder := Path("results/tiny/de-en", folder_name("a/b"))).mkdir()
    assert read_results(folder).system.tolist() == ["a/b"]


def test_results_may_be_a_link_to_another_disk(own_project):
    Path("results").rename("disk")
    Path("results").symlink_to("disk")
    assert read_results("results/tiny/de-en/hiero").system.tolist() == ["hiero"]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_table_that_a_spreadsheet_saved_again(tmp_path, encoding):
    lines = [f"{HEADER}\t", 'de-en\t"žluť"\t30\t5.0\t', "\t\t\t\t", ""]
    (tmp_path / "t.txt").write_bytes("\r\n".join(lines).encode(encoding))
    rows = read_results(tmp_path / "t.txt").to_dict("records")
    assert rows == [{"pair": "de-en", "system": "žluť", "bleu": 30.0, "rules": 5}]


@pytest.mark.parametrize(
    ("lines", "message"),
    [
        ([], "expected a header"),
        ([HEADER], "no rows"),
        (["pair,system,bleu", "a,b,1"], "line 1: .*separated by tabs"),
        ([f"{HEADER}\tbleu"], "line 1: two columns are called 'bleu'"),
        ([HEADER, "a\tb\t1\t2", "a\tc"], "line 3: 2 cells, but the header has 4"),
        ([HEADER, "", "a\tb\t30,5\t2"], "line 3: bleu is '30,5'"),
        ([HEADER, "a\tb\t1\t2.5"], "line 2: rules is '2.5'"),
        ([HEADER, 'a\t"b'], "line 2: damaged or cut short"),
    ],
)
def test_a_damaged_table_is_refused(tmp_path, lines, message):
    with pytest.raises(InputError, match=f"results.tsv.*{message}"):
        read_results(write(tmp_path / "results.tsv", *lines))


def test_wrong_paths_are_named(own_project):
    def refused(path, message):
        with pytest.raises(InputError, match=message):
            read_results(path)

    refused("reports/tinny", "tinny: no such file or folder")
    refused("reports/tiny/claims.tsv", "columns bleu")
    refused("results/tiny/de-en/_shared", "no row for this folder")
    refused(".snakemake", "not the folder of an experiment")
    shutil.copytree("reports/tiny", "reports/other")
    refused(".", "the experiments other, tiny; give the folder of one")
    shutil.rmtree("reports/tiny")
    refused("results/tiny", "reports/tiny/results.tsv: no such file: a run writes it")
