"""The configs for the papers' corpora, on stand-in files. Nothing is fetched."""

import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from support.texts import toy_pairs, write

from lrhiero.config.corpus import files_in
from lrhiero.corpus.config_file import load_experiment
from lrhiero.workflow.checks import check_experiment

FOLDER = Path(__file__).parents[2] / "configs" / "papers"
OWN = sorted(FOLDER.glob("*-own-files.yaml"))
PUBLIC = sorted(set(FOLDER.glob("*.yaml")) - set(OWN))


def system_names(experiment):
    return [system.name for system in experiment.systems]


@pytest.mark.parametrize("original", OWN, ids=lambda path: path.stem)
def test_the_checks_pass_on_ones_own_files(tmp_path, monkeypatch, original):
    monkeypatch.chdir(tmp_path)
    config = Path(shutil.copy(original, tmp_path))
    sentences = [source for source, _ in toy_pairs(20)]
    parses = ["(S " + re.sub(r"\w+", r"(N \g<0>)", sentence) + ")" for sentence in sentences]
    for name in re.findall(r"data/[\w.-]+", config.read_text("utf-8")):
        write(tmp_path / name, *(parses if "parsed" in name else sentences))

    experiment = load_experiment(config)
    assert not [text for _, found in check_experiment(experiment) for text in found.problems]
    public = load_experiment(FOLDER / original.name.replace("-own-files", ""))
    assert system_names(experiment) == system_names(public)


def test_europarl_has_the_systems_of_the_left_to_right_papers():
    papers, europarl = (
        system_names(load_experiment(FOLDER / f"{name}.yaml"))
        for name in ("left-to-right", "europarl-fr-en")
    )
    assert europarl == papers and len(papers) == 14


@pytest.mark.parametrize("config", PUBLIC, ids=lambda path: path.stem)
def test_a_dry_run_plans_every_system_and_each_archive_once(tmp_path, monkeypatch, config):
    monkeypatch.chdir(tmp_path)
    experiment = load_experiment(config)
    assert not [text for _, found in check_experiment(experiment) for text in found.problems]
    files = list(files_in(experiment.pairs))
    assert all(file.url and file.size and file.member for file in files)

    command = [sys.executable, "-m", "lrhiero", "run", config, "--dry-run", "--quiet", "rules"]
    command += ["--config", "resources={shards: 2}"]  # Planning all the shards takes a while.
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    jobs = dict(re.findall(r"(?m)^(\w+) +(\d+)$", done.stdout + done.stderr))
    pairs = len(experiment.pairs)
    assert int(jobs["translate"]) == pairs * len(experiment.systems)
    assert int(jobs["align_direction"]) == pairs * 2 * 2
    assert int(jobs["download"]) == len({file.url for file in files})
    assert int(jobs["unpack"]) == len(files)
