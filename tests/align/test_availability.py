"""A machine on which Thot is not installed."""

import os
import subprocess
import sys
from importlib import metadata

import pytest
from support.texts import lines_of, prepare, toy_pairs, write, write_corpus

from lrhiero.cli.app import main
from lrhiero.workflow import models

TRAIN = "source: train.source, target: train.target"


@pytest.fixture
def without_aligner(monkeypatch):
    for name in ("thot", "thot.alignment", "thot.common"):
        monkeypatch.setitem(sys.modules, name, None)


def write_config(directory, train, method="eflomal"):
    write_corpus(directory, [(*pair, "0-1 1-0") for pair in toy_pairs(30)])
    pair = f"  de-en: {{tokenized: true, train: {{{train}}}, aligner: {{method: {method}}}}}"
    return str(write(directory / "my.yaml", "pairs:", pair, "systems: [gnf-2]"))


def test_check_says_what_to_do(tmp_path, capsys, without_aligner):
    assert main(["check", write_config(tmp_path, TRAIN)]) == 1
    (problem,) = [line for line in capsys.readouterr().out.splitlines() if "problem:" in line]
    assert "`pip install sil-thot`" in problem and "an `alignment`" in problem


def test_the_built_in_aligner_passes_the_check(tmp_path, without_aligner):
    assert main(["check", write_config(tmp_path, TRAIN, "gibbs")]) == 0


@pytest.mark.parametrize("files", ["train.alignment", "[train.alignment, train.alignment]"])
def test_given_links_pass_the_check(tmp_path, without_aligner, files):
    assert main(["check", write_config(tmp_path, f"{TRAIN}, alignment: {files}")]) == 0


def test_two_given_directions_are_symmetrised(tmp_path, without_aligner):
    corpus = write_corpus(tmp_path, [("a b", "A B")])
    directions = [write(tmp_path / "forward", "0-0 0-1"), write(tmp_path / "backward", "0-0 1-0")]
    training = prepare(tmp_path, corpus | {"alignment": directions}, tokenized=True)
    assert lines_of(training.alignment) == ["0-0 0-1 1-0"]


def test_a_run_stops_before_any_job(tmp_path):
    write(tmp_path / "hidden/thot.py", "raise ModuleNotFoundError('no thot')")
    done = subprocess.run(
        [sys.executable, "-m", "lrhiero", "run", write_config(tmp_path, TRAIN), "--cores", "1"],
        cwd=tmp_path,
        env=os.environ | {"PYTHONPATH": str(tmp_path / "hidden")},
        capture_output=True,
        text=True,
    )
    assert done.returncode == 1
    assert "de-en: the training text must be aligned" in done.stderr
    assert "Traceback" not in done.stderr and not list(tmp_path.glob("results/*/de-en"))


def test_provenance_names_only_what_is_installed(monkeypatch):
    def version(name):
        return metadata.version("not-installed" if name == "sil-thot" else name)

    monkeypatch.setattr(models, "version", version)
    versions = models._versions()
    assert "sil-thot" not in versions
    assert versions["kenlm"] == "0.3.0" and versions["numpy"] == metadata.version("numpy")
