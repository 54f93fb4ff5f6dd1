"""`lr-neural` in the workflow."""

import json
import subprocess
import sys

import pytest
from support.texts import toy_pairs, write

from lrhiero import Translator
from lrhiero.corpus.config_file import load_experiment
from lrhiero.errors import LrhieroError
from lrhiero.neural import availability
from lrhiero.workflow.checks import check_experiment

CONFIG = """
name: toy
pairs:
  de-en:
    tokenized: true
    train: {source: train.de, target: train.en}
    dev_size: 20
    test_size: 20
defaults: {tuning: {max_iterations: 2, restarts: 2}}
systems:
  - %s
"""
SMALL = "{name: lr-neural, neural: {embedding: 16, hidden: 16, epochs: 3}, class_lm: null}"


def write_project(folder, system):
    for language, lines in zip(("de", "en"), zip(*toy_pairs(400), strict=True), strict=True):
        write(folder / f"train.{language}", *lines)
    return write(folder / "config.yaml", CONFIG % system)


def test_the_network_is_trained_tuned_and_shown(tmp_path):
    pytest.importorskip("torch")
    write_project(tmp_path, SMALL)

    def lrhiero(*arguments):
        command = [sys.executable, "-m", "lrhiero", *arguments]
        done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
        assert done.returncode == 0, done.stderr
        return done.stdout

    lrhiero("run")
    model, (source, _) = tmp_path / "results/toy/de-en/lr-neural/model", toy_pairs(1)[0]
    assert Translator.load(model).explain(source).features["neural_joint"] < 0
    assert "neural_reverse_jump" in lrhiero("explain", model, source)
    assert "torch" in json.loads((model / "manifest.json").read_text())["provenance"]["versions"]
    assert "neural_lexical" in (tmp_path / "reports/toy/tables/weights.csv").read_text()
    assert "Held-out loss" in (tmp_path / "reports/toy/index.html").read_text("utf-8")


def test_without_pytorch_only_a_neural_system_is_told_what_to_install(tmp_path, monkeypatch):
    monkeypatch.setattr(availability, "find_spec", lambda name: None)
    for system, count in (("lr-neural", 1), ("lr-best", 0)):
        ((_, findings),) = check_experiment(load_experiment(write_project(tmp_path, system)))
        assert ["pip install '.[neural]'" in each for each in findings.problems] == [True] * count


def test_cky_takes_no_network(tmp_path):
    with pytest.raises(LrhieroError, match="cky decoder takes no neural"):
        load_experiment(write_project(tmp_path, "{name: hiero, neural: {}}"))
