"""Long lists of files and settings, and the threads of a cluster's jobs."""

import json
import os
import re
import resource

import pytest
from support.projects import run, write_config
from support.texts import lines_of, toy_pairs, write, write_corpus

TEXT = "results/toy/de-en/_shared/text"

# An executor as Snakemake's plugins are, whose cluster is this machine.
CLUSTER = """
import asyncio
import subprocess

from snakemake_interface_executor_plugins.executors.base import SubmittedJobInfo
from snakemake_interface_executor_plugins.executors.remote import RemoteExecutor
from snakemake_interface_executor_plugins.settings import CommonSettings

common_settings = CommonSettings(
    non_local_exec=True, implies_no_shared_fs=False, job_deploy_sources=False
)


class Executor(RemoteExecutor):
    def run_job(self, job):
        print(f"submitted {job.name} with {job.threads} threads", flush=True)
        with open("config.yaml", "w") as config:
            config.write("edited while the job waits: [")
        info = SubmittedJobInfo(job)
        self.report_job_submission(info)
        # A node starts Snakemake again, which takes long, so the minor jobs go without.
        is_minor = job.name in ("take_alignment", "encode_bitext")
        if is_minor:
            self.workflow.async_run(job.prepare())
        command = job.shellcmd if is_minor else self.format_job_exec(job)
        subprocess.run(["bash", "-c", command], check=True)
        self.report_job_success(info)

    async def check_active_jobs(self, active_jobs):
        return
        yield

    async def sleep(self):
        await asyncio.sleep(0.1)

    def cancel_jobs(self, active_jobs):
        pass
"""


def on_cluster(folder, *flags):
    write(folder / "site/snakemake_executor_plugin_here/__init__.py", CLUSTER)
    write(folder / "profile/config.yaml", "executor: here", "jobs: 200")
    environment = os.environ | {"PYTHONPATH": str(folder / "site")}
    return run(folder, *flags, "--profile", "profile", env=environment, preexec_fn=allow_few_files)


def allow_few_files():
    resource.setrlimit(resource.RLIMIT_NOFILE, (256, resource.getrlimit(resource.RLIMIT_NOFILE)[1]))


def test_900_training_files_and_600_references_on_a_cluster(tmp_path):
    data = tmp_path / ("语料" * 30)
    pairs = toy_pairs(900)
    train = [write_corpus(data, [pair], f"part-{n}") for n, pair in enumerate(pairs)]
    dev = {"source": train[0]["source"], "references": [part["target"] for part in train[:600]]}
    pair = {"tokenized": True, "train": train, "dev": dev, "test": dev}
    write_config(tmp_path, pairs={"de-en": pair}, systems=["gnf-2"])
    on_cluster(tmp_path, f"{TEXT}/dev")
    assert lines_of(tmp_path / TEXT / "train/source.txt") == [source for source, _ in pairs]
    assert len(list((tmp_path / TEXT / "dev").glob("reference-*"))) == 600


def write_aligned_project(folder, systems=("gnf-2",), **resources):
    train = write_corpus(folder, [(*pair, "0-1 1-0") for pair in toy_pairs(20)])
    pair = {"tokenized": True, "train": train, "dev_size": 2, "test_size": 2}
    write_config(folder, pairs={"de-en": pair}, systems=systems, resources=resources)


@pytest.mark.parametrize(
    ("resources", "flags", "threads"),
    [({"threads": 999}, [], 999), ({}, ["--cores=64"], 1)],
)
def test_a_clusters_job_has_the_threads_of_the_config(tmp_path, resources, flags, threads):
    write_aligned_project(tmp_path, **resources)
    printed = on_cluster(tmp_path, "--until", "extract_phrases", *flags)
    assert f"submitted extract_phrases with {threads} threads" in printed
    (cost,) = tmp_path.rglob("extract_phrases-0.cost.json")
    assert json.loads(cost.read_text())["threads"] <= min(threads, os.cpu_count())


def test_one_grammar_is_scored_before_the_next_is_counted(tmp_path):
    write_aligned_project(tmp_path, systems=["gnf-1", "phrase"], shards=2)
    run(tmp_path, "--until", "score_rules", "--cores=1")
    (log,) = tmp_path.glob(".snakemake/log/*")
    parts = re.findall(r"output: \S+/(counts|grammars)/([a-z]+)", log.read_text())
    folders = ["counts", "counts", "grammars"]
    assert parts == [(folder, kind) for kind in ("gnf", "phrase") for folder in folders]


def test_a_local_job_has_its_share_of_the_cores(tmp_path):
    write_aligned_project(tmp_path)
    printed = run(tmp_path, "--dry-run", "--until", "extract_phrases", "--cores=6")
    assert re.findall(r"threads: (\d+)", printed) == ["6"]
