"""The whole workflow on a toy language, which is translated word for word."""

import csv
import json
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from support.texts import lines_of, toy_pairs, write

from lrhiero import Translator
from lrhiero.workflow.footprint import disk_bytes

SNAKEFILE = Path(__file__).parents[2] / "Snakefile"
RESULTS = Path("results/toy/de-en")

CONFIG = """
name: toy
pairs:
  de-en:
    train: {source: train.de, target: train.en}
    dev: {source: dev.de, references: [dev.en]}
    test: {source: test.de, references: [test.en]}
    monolingual: more.en
    aligner: {method: hmm}
defaults: {tuning: {max_iterations: 2, restarts: 2}, search: {pop_limit: 100}}
resources: {shards: 2}
systems:
  - {name: gnf-2-lrm, class_lm: {classes: 4}}
  - {name: hiero-mincount, pruning: {cutoffs: [0.01, 0.1]}}
"""


def write_project(directory):
    for name, count, seed in (("train", 600, 1), ("dev", 20, 2), ("test", 20, 3), ("more", 50, 4)):
        pairs = [[f"{side.capitalize()}." for side in pair] for pair in toy_pairs(count, seed)]
        for language, lines in zip(("de", "en"), zip(*pairs, strict=True), strict=True):
            write(directory / f"{name}.{language}", *lines)
    (directory / "toy.yaml").write_text(CONFIG)
    return directory


def snakemake(directory, *flags):
    command = [sys.executable, "-m", "snakemake", "-s", SNAKEFILE, "--configfile", "toy.yaml"]
    return subprocess.run([*command, *flags], cwd=directory, capture_output=True, text=True)


def planned_jobs(directory):
    done = snakemake(directory, "--dry-run")
    assert done.returncode == 0, done.stderr
    return set(re.findall(r"^(?:local)?rule (\w+):", done.stdout + done.stderr, re.MULTILINE))


def check_results(project, printed):
    with (project / "reports/toy/results.tsv").open() as file:
        rows = list(csv.DictReader(file, delimiter="\t"))
    assert [(row["pair"], row["system"]) for row in rows] == [
        ("de-en", "gnf-2-lrm"),
        ("de-en", "hiero-mincount"),
    ]
    for row in rows:
        assert float(row["bleu"]) > 45 and int(row["covered"]) > 10
        assert all(float(row[name]) > 0 for name in ("chrf", "rules", "lm_queries"))
    assert "gnf-2-lrm" in printed and "index.html" in printed
    assert "gnf-2-lrm" in (project / "reports/toy/index.html").read_text("utf-8")


def check_no_temporary_file_is_left(project):
    kinds = ("[0-9]*.arrow", "*.arpa", "*ward-*.txt", "reordering.parquet")
    for kind in kinds:
        assert list((project / RESULTS).rglob(f".{kind}.recipe"))
    assert not [p for kind in kinds for p in (project / RESULTS).rglob(kind)]


def check_record(project, printed):
    (record,) = map(json.loads, lines_of(project / "results/toy/logs/runs.jsonl"))
    assert (record["outcome"], record["jobs_done"]) == ("finished", record["jobs"])
    assert all(value > 0 for key in ("forecast", "took") for value in record[key].values())
    kept = disk_bytes([project / RESULTS])
    assert kept <= record["took"]["disk_bytes"] < 10 * kept
    spent = sum(rule["took"] for rule in record["cpu_seconds_by_rule"].values())
    assert 0 < spent <= record["took"]["cpu_seconds"] + 2
    logged = (project / "results/toy/logs/run.log").read_text("utf-8")
    for line in (f"forecast for {record['jobs']} jobs", "jobs done", "the forecast was"):
        assert line in printed and line in logged


def check_moved_model(project, elsewhere):
    shutil.copytree(project / RESULTS / "gnf-2-lrm/model", elsewhere)
    translations = Translator.load(elsewhere).translate(lines_of(project / "test.de"))
    assert translations == lines_of(project / RESULTS / "gnf-2-lrm/test.readable.txt")
    assert translations[0][0] == "T" and " ." not in translations[0]


def check_reruns(project):
    evaluation = {"finish_model", "translate", "score_tokens", "score_readable", "measure_coverage"}
    evaluation |= {"measure_effort", "write_report", "all"}
    assert planned_jobs(project) == set()
    (project / "toy.yaml").write_text(CONFIG.replace("pop_limit: 100", "pop_limit: 200"))
    assert planned_jobs(project) == evaluation
    (project / "toy.yaml").write_text(CONFIG.replace("classes: 4", "classes: 5"))
    class_lm = {"cluster_words", "estimate_class_lm", "pack_lm", "assemble_model", "tune"}
    assert planned_jobs(project) == evaluation | class_lm | {"try_weights"}
    (project / "toy.yaml").write_text(CONFIG)
    write(project / "test.en", *reversed(lines_of(project / "test.en")))
    of_test_set = {"inspect_text", "prepare_set", "try_weights"}
    without_test_set = {"finish_model", "measure_coverage", "measure_effort"}
    assert planned_jobs(project) == evaluation - without_test_set | of_test_set


def check_a_partial_run_leaves_no_old_report(project):
    done = snakemake(project, "--cores", "1", "--until", "prepare_set")
    assert done.returncode == 0 and "BLEU" not in done.stdout
    assert [path.name for path in (project / "reports/toy").glob("[!.]*")] == ["_outdated"]
    assert (project / "reports/toy/_outdated/index.html").exists()


def test_from_raw_text_to_a_report(tmp_path):
    project = write_project(tmp_path / "project")
    done = snakemake(project, "--cores", "2")
    assert done.returncode == 0, done.stderr
    check_results(project, done.stdout)
    check_record(project, done.stderr)
    check_no_temporary_file_is_left(project)
    check_moved_model(project, tmp_path / "moved")
    assert snakemake(project, "--report", "snakemake.html").returncode == 0
    assert "results.tsv" in (project / "snakemake.html").read_text("utf-8")
    check_reruns(project)
    check_a_partial_run_leaves_no_old_report(project)


@pytest.mark.parametrize(
    ("file", "text", "message"),
    [
        ("dev.en", "one line", r"dev\.de.* 20\b.*dev\.en.* 1\b"),
        ("toy.yaml", CONFIG.replace("monolingual", "monolingal"), r"line 8: .*`monolingual`"),
    ],
)
def test_bad_input_stops_a_run_before_any_job(tmp_path, file, text, message):
    write(write_project(tmp_path) / file, text)
    command = [sys.executable, "-m", "lrhiero", "run", "toy.yaml", "--cores", "1"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode == 1
    assert re.search(message, done.stderr) and "Traceback" not in done.stderr
    assert not (tmp_path / RESULTS).exists()
