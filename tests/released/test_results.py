import csv
import json

import pytest
from released.answers import SYSTEMS
from released.fixtures import PAIR, unpack_experiment
from support.texts import lines_of

import lrhiero

TABLES = {"results.tsv": lrhiero.read_results, "claims.tsv": lrhiero.read_claims}


def cells(project, name):
    with (project / "reports/tiny" / name).open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file, delimiter="\t"))


@pytest.mark.parametrize("name", TABLES)
def test_every_cell_of_a_stored_table_opens(experiment, name):
    frame, rows = TABLES[name](experiment), cells(experiment, name)
    assert list(frame) == list(rows[0])
    for column, values in frame.items():
        stored = [row[column].removeprefix("'") for row in rows]
        assert values.isna().tolist() == [not cell for cell in stored]
        for value, cell in zip(values.dropna(), filter(None, stored), strict=True):
            assert value == (cell if isinstance(value, str) else float(cell))


def test_every_stored_iteration_and_rule_opens(experiment):
    files = (experiment / PAIR).glob("_shared/tuned/*/history.json")
    stored = [each for file in files for each in json.loads(file.read_text())["iterations"]]
    tuning = lrhiero.read_tuning(experiment)
    assert sorted(zip(tuning.dev_bleu, tuning["weights.lm"], strict=True)) == sorted(
        (each["dev_bleu"], each["weights"]["lm"]) for each in stored
    )
    for row in cells(experiment, "results.tsv"):
        for below in ("", "model"):
            grammar = lrhiero.read_grammar(experiment / PAIR / row["system"] / below)
            assert len(grammar) == int(row["rules"])


def test_a_run_in_a_folder_of_stored_results_ends_in_a_report(experiment, tmp_path):
    project = unpack_experiment(tmp_path)
    lrhiero.run(project / "tiny.yaml", cores=2, directory=project)

    page = "reports/tiny/index.html"
    assert (project / page).read_bytes() != (experiment / page).read_bytes()
    for name in TABLES:
        assert set(cells(experiment, name)[0]) <= set(cells(project, name)[0])
    results, released = lrhiero.read_results(project), lrhiero.read_results(experiment)
    same = ["pair", "system", "rules", "runs", "baseline", "dev_sentences"]
    assert results[same].equals(released[same])
    assert results.bleu.min() > 30

    dev_bleu = lrhiero.read_tuning(project).groupby(["system", "run"]).final_dev_bleu.first()
    means = dev_bleu.groupby("system").mean()[results.system]
    assert means.tolist() == pytest.approx(results.dev_bleu.tolist(), abs=1e-4)
    for system in SYSTEMS:
        translator = lrhiero.Translator.load(project / PAIR / system / "model")
        expected = lines_of(project / PAIR / system / "test.out")
        assert translator.translate(lines_of(project / "test.de")) == expected


def test_stored_results_that_are_kept_give_a_new_report_of_the_same_scores(experiment, tmp_path):
    project = unpack_experiment(tmp_path)
    for flags in (["--touch"], []):
        lrhiero.run(project / "tiny.yaml", cores=2, directory=project, snakemake_arguments=flags)

    assert len(list(project.rglob("*.arrow"))) == len(list(experiment.rglob("*.arrow"))) > 1
    results, released = lrhiero.read_results(project), lrhiero.read_results(experiment)
    assert set(results) > set(released)
    same = ["system", "bleu", "chrf", "ter", "covered", "lm_queries", "ms_per_sentence", "dev_bleu"]
    assert results[same].equals(released[same])
