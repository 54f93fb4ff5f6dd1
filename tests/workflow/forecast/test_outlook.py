"""Forecasts for the jobs of a real plan, with corpora that are only said to be large."""

import re
from contextlib import chdir
from dataclasses import replace

import pytest
from support.projects import write_config
from support.texts import toy_pairs, write_corpus

from lrhiero.config.base import Resources
from lrhiero.corpus.checking.sizes import TextSize
from lrhiero.corpus.config_file import load_experiment
from lrhiero.grammar.bitext import encode_bitext
from lrhiero.workflow.forecast import costs, remedies
from lrhiero.workflow.forecast import outlook as outlook_module
from lrhiero.workflow.forecast.machine import Machine
from lrhiero.workflow.forecast.outlook import Outlook
from lrhiero.workflow.forecast.workload import Work
from lrhiero.workflow.inventory import jobs_of
from lrhiero.workflow.run import ANYWAY_VARIABLE, workflow_folder

GB = 10**9


@pytest.fixture(scope="module")
def planned(tmp_path_factory):
    folder = tmp_path_factory.mktemp("planned")
    pair = {"train": write_corpus(folder, toy_pairs(5))}
    write_config(folder, pairs={"de-en": pair}, systems=["gnf-2-lrm", "hiero"])
    with chdir(folder):
        experiment = load_experiment("config.yaml")
        return folder, experiment, jobs_of(experiment, 2)


@pytest.fixture
def outlook(planned, monkeypatch):
    folder, experiment, jobs = planned
    monkeypatch.chdir(folder)
    monkeypatch.delenv(ANYWAY_VARIABLE, raising=False)
    monkeypatch.setattr(outlook_module, "slowness", lambda: 1)

    def of(pairs, memory=100 * GB, disk=10_000 * GB):
        size = {experiment.pairs["de-en"].train[0]: TextSize(pairs, 28 * pairs, 26 * pairs)}
        return Outlook(experiment, jobs, {"de-en": size} if pairs else {}, Machine(2, memory, disk))

    return of


def test_every_rule_of_the_workflow_has_a_cost():
    rules = "".join(path.read_text("utf-8") for path in (workflow_folder() / "rules").iterdir())
    names = set(re.findall(r"(?m)^rule (\w+):", rules))
    assert names == {*costs.BY_RULE, "download", "unpack", "write_report"}


def test_time_and_disk_grow_with_the_corpus_while_memory_levels_off(outlook):
    tenth, whole = outlook(200_000).usage, outlook(2_000_000).usage
    assert 3 < whole.cpu_seconds / tenth.cpu_seconds < 10
    assert 7 < whole.disk_bytes / tenth.disk_bytes < 12
    assert 1 <= whole.memory_bytes / tenth.memory_bytes < 3
    assert whole.cpu_seconds / 2 <= whole.wall_seconds < whole.cpu_seconds


def test_a_slow_machine_takes_longer_and_no_more_room(outlook, monkeypatch):
    usual = outlook(200_000).usage
    monkeypatch.setattr(outlook_module, "slowness", lambda: 2)
    expected = (2 * usual.cpu_seconds, 2 * usual.wall_seconds, *usual[2:])
    assert outlook(200_000).usage == pytest.approx(expected)


def test_only_what_is_still_to_do_counts(outlook):
    whole = outlook(200_000)
    training = [job for job in whole.jobs if job.rule_name != "translate"]
    rest = whole.after(log for job in training for log in job.logs)
    assert {job.rule_name for job, _ in rest.tasks} == {"translate", "all"}
    assert rest.usage.disk_bytes < whole.usage.disk_bytes / 1000
    done = replace(whole, jobs=[job.model_copy(update={"is_due": False}) for job in whole.jobs])
    assert list(done.describe()) == ["forecast: there is nothing to do"]


def test_a_close_fit_is_warned_of_and_a_guess_is_never_refused(outlook, monkeypatch):
    needed = outlook(200_000).usage.disk_bytes
    close = outlook(200_000, disk=1.2 * needed)
    assert not remedies.is_refused(close)
    assert list(close.describe())[-1] == "  warning: the disk may not be enough"
    guess = outlook(0, disk=1)
    assert not remedies.is_refused(guess) and "guess" in "".join(guess.describe())
    assert remedies.is_refused(outlook(200_000, disk=0.9 * needed))
    monkeypatch.setenv(ANYWAY_VARIABLE, "1")
    assert not remedies.is_refused(outlook(200_000, disk=0.9 * needed))


def test_too_little_disk_is_answered_with_settings_that_fit(outlook):
    message = str(remedies.refusal(outlook(2_000_000, disk=30 * GB)))
    assert "of disk, and 30.0 GB are free" in message and "--anyway" in message
    assert re.search(r"- `defaults: {grammar: {filtered: true}}`, whose .* test \(", message)
    assert "--cores" not in message
    pairs = int(re.search(r"- `defaults: {training_size: (\d+)}`", message)[1])
    assert 18 * GB < outlook(pairs).usage.disk_bytes < 30 * GB


def test_too_little_memory_is_answered_with_fewer_cores_or_less_for_each_job(outlook, monkeypatch):
    monkeypatch.setattr(remedies, "_filtered", lambda _: [])
    monkeypatch.setattr(remedies, "_small", lambda _: [])
    needed = outlook(200_000).usage.memory_bytes
    message = str(remedies.refusal(outlook(200_000, memory=0.9 * needed)))
    assert "- `--cores 1` (" in message and "- `resources: {memory_mb: " in message
    assert "It would fit" not in str(remedies.refusal(outlook(200_000, memory=1000)))


def test_once_a_large_text_is_aligned_its_own_rules_count(outlook, tmp_path):
    files = write_corpus(tmp_path, [("a b c", "x y z", "0-0 1-1 2-2")] * 10)
    encode_bitext(*files.values(), tmp_path / "bitext", Resources())
    large = outlook(200_000)
    build = large.runs[0]
    texts = replace(large.texts(build), bitext=tmp_path / "bitext")
    work = Work(build, texts, {}, large.experiment.resources, 1)
    # Each sentence has six phrase pairs, and all have the same.
    assert work.rules(gaps=0)[:2] == pytest.approx((2 * work.words, 0.2 * work.words))
