import os
from pathlib import Path

import pytest

from lrhiero.workflow.recipes import Step
from lrhiero.workflow.restoring import Restoring

INPUTS = {"download": [], "text": ["download"], "phrases": ["text"]}
INPUTS |= {"counts": ["phrases"], "old": ["counts"], "new": ["phrases"]}


@pytest.fixture
def restoring(tmp_path, monkeypatch):
    """The model `old` is finished, and what it was made from is deleted."""
    monkeypatch.chdir(tmp_path)
    for name, date in (("text", 100), ("old", 400)):
        Path(name).touch()
        os.utime(name, (date, date))
    steps = {name: Step("", [], inputs, [name]) for name, inputs in INPUTS.items()}
    return Restoring(steps, {"download"})


def test_a_restored_part_repeats_no_finished_job_now_or_later(restoring):
    assert restoring.spare({"phrases", "counts", "old", "new"}, ["new"]) == {"counts", "old"}
    for name in ("phrases", "new"):
        Path(name).touch()
        restoring.backdate(name)
    assert Path("phrases").stat().st_mtime == 100 and Path("new").stat().st_mtime > 400


@pytest.mark.parametrize("cause", ["text", "phrases"])
def test_all_that_follows_a_forced_or_outdated_job_runs(restoring, cause):
    due = set(INPUTS) if cause == "text" else {"phrases", "counts", "old", "new"}
    assert restoring.spare(due, [cause]) == set()
    Path("phrases").touch()
    restoring.backdate("phrases")
    assert Path("phrases").stat().st_mtime > 400


def test_a_part_with_no_date_to_take_is_made_as_new(restoring):
    Path("text").unlink()
    assert restoring.spare(set(INPUTS), ["new"]) == set()
