"""The configs for the papers' corpora, on stand-in files."""

import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from support.texts import toy_pairs, write

from lrhiero.corpus.config_file import load_experiment
from lrhiero.workflow.checks import check_experiment

CONFIGS = sorted((Path(__file__).parents[2] / "configs" / "papers").glob("*.yaml"))


@pytest.mark.parametrize("original", CONFIGS, ids=lambda path: path.stem)
def test_the_checks_pass_and_a_dry_run_plans_every_system(tmp_path, original):
    config = Path(shutil.copy(original, tmp_path))
    sentences = [source for source, _ in toy_pairs(20)]
    parses = ["(S " + re.sub(r"\w+", r"(N \g<0>)", sentence) + ")" for sentence in sentences]
    for name in re.findall(r"data/[\w.-]+", config.read_text("utf-8")):
        write(tmp_path / name, *(parses if "parsed" in name else sentences))

    experiment = load_experiment(config)
    assert not [text for _, found in check_experiment(experiment) for text in found.problems]

    command = [sys.executable, "-m", "lrhiero", "run", config, "--dry-run", "--quiet", "rules"]
    command += ["--config", "resources={shards: 2}"]  # Planning all the shards takes a while.
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    jobs = dict(re.findall(r"(?m)^(\w+) +(\d+)$", done.stdout + done.stderr))
    pairs = len(experiment.pairs)
    assert int(jobs["translate"]) == pairs * len(experiment.systems)
    assert int(jobs["align_direction"]) == pairs * 2 * 2
