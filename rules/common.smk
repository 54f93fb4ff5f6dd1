import json
import os
import sys
from pathlib import Path

from pydantic_core import to_jsonable_python

from lrhiero import layout
from lrhiero.config.corpus import files_in
from lrhiero.labels.prepare import label_origin, parse_files
from lrhiero.workflow import hooks
from lrhiero.workflow.job import OVERHEAD_MB
from lrhiero.workflow.plan import Plan

experiment = hooks.load(
    workflow.config_settings.configfiles,
    Path(workflow.basedir, "config.yaml"),
    dict(workflow.config_settings.config),
)
plan = Plan(experiment)

RESULTS = layout.results_folder(experiment)
REPORT = layout.report_folder(experiment)
SHARED = f"{RESULTS}/{{pair}}/{{shared}}"
SYSTEM = f"{RESULTS}/{{pair}}/{{system}}"

SHARDS = experiment.resources.shards
THREADS = plan.threads(workflow.resource_settings.cores or 1)
MEMORY = experiment.resources.memory_mb + OVERHEAD_MB

# Jobs use the interpreter that runs Snakemake, whatever is first on the PATH.
os.environ["LRHIERO_PYTHON"] = sys.executable


envvars:
    "LRHIERO_PYTHON",
    *(name for name in [hooks.CONFIG_VARIABLE] if name in os.environ),


wildcard_constraints:
    pair="[^/]+",
    shared=rf"{layout.SHARED}(-\d+)?",
    system=r"[^_/][^/]*(/run-\d+)?",
    part="[^/]+",
    text=r"\w[\w-]*",
    shard=r"\d+",


def call(function_and_paths):
    """The command that runs a function of the package, as lrhiero/workflow/job.py describes."""
    return (
        f'exec "$LRHIERO_PYTHON" -m lrhiero.workflow.job {function_and_paths}'
        " --settings {params:q} --log {log:q} --threads {threads} --mem-mb {resources.mem_mb}"
        " >&2 2>>{log:q}"
    )


def settings(version, choose=lambda build, wildcards: {}):
    """All that a job depends on beside its files, as one string whose changes Snakemake sees.

    Raise `version` when the stage's output changes: Snakemake does not look into the package.
    """
    return lambda wildcards: as_json(version, choose(plan.build(wildcards), wildcards))


def as_json(version, values):
    values = to_jsonable_python(values) | {"stage_version": version}
    return json.dumps(values, sort_keys=True)


def of_build(paths):
    """An input that depends on the settings of the build that a job works for."""
    return lambda wildcards: as_strings(paths(plan.build(wildcards)))


def as_strings(paths):
    return [str(path) for path in paths] if isinstance(paths, list) else str(paths)


def user_files(part_of_config):
    return [str(file.local) for file in files_in(part_of_config)]


def shards(folder):
    return [f"{folder}/{shard}.arrow" for shard in range(SHARDS)]


def labels_of(text=None):
    """The labels of a text, by default the job's own, if the system has source syntax."""

    def paths(wildcards):
        build = plan.build(wildcards)
        return [str(build.labels(text or wildcards.text))] if build.system.has_labels else []

    return paths


def prepared_text(wildcards):
    return str(plan.build(wildcards).text(wildcards.text))


def monolingual_text(build):
    return [build.shared / "monolingual.txt"] if build.pair.monolingual else []


def if_chosen_on_dev(path):
    return of_build(lambda build: path(build) if build.system.pruning.is_chosen_on_dev else [])


def if_class_lm(name):
    return of_build(lambda build: build.class_lm / name if build.system.class_lm else [])


def evaluation_set(wildcards):
    return plan.build(wildcards).pair.evaluation_sets()[wildcards.text]


def count_files(build):
    return [build.counts / "induced.arrow"] if build.system.induction else shards(build.counts)


def lm_to_pack(wildcards):
    given = plan.build(wildcards).pair.lm if wildcards.kind == "lm" else None
    return str(given.local) if given else f"{SHARED}/{{kind}}/{{part}}/lm.arpa".format(**wildcards)
