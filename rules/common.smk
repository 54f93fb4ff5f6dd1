import hashlib
import json
import os
import sys
from pathlib import Path

from pydantic_core import to_jsonable_python

from lrhiero.config.corpus import files_in
from lrhiero.experiment_paths import SHARED as SHARED_NAME
from lrhiero.experiment_paths import compared_with, report_folder, results_folder
from lrhiero.labels.command import parser_variable
from lrhiero.labels.prepare import label_origin, parse_files
from lrhiero.workflow import hooks, warm
from lrhiero.workflow.checksums import Checksums
from lrhiero.workflow.fetched import Fetched
from lrhiero.workflow.plan import Plan
from lrhiero.workflow.runner import OVERHEAD_MB

if workflow.is_main_process:
    experiment = hooks.load(
        workflow.config_settings.configfiles,
        Path(workflow.basedir, "config.yaml"),
        dict(workflow.config_settings.config),
    )
    hooks.hand_to_nodes(experiment)
else:
    experiment = hooks.load_on_node()
plan = Plan(experiment)
checksums = Checksums(hooks.CACHE / "checksums.json")
fetched = Fetched(files_in(experiment.pairs), checksums)

RESULTS = results_folder(experiment)
REPORT = report_folder(experiment)
SHARED = f"{RESULTS}/{{pair}}/{{shared}}"
SYSTEM = f"{RESULTS}/{{pair}}/{{system}}"

SHARDS = experiment.resources.shards
THREADS = lambda wildcards: plan.threads(local_cores())
MEMORY = experiment.resources.memory_mb + OVERHEAD_MB

# Priorities, so that few temporary files are on the disk at once: all shards of one grammar are
# counted before the next one's, and a job that lets such files go waits for no other.
FIRST = 1
IN_TURN = lambda wildcards: FIRST / (2 + plan.turn(wildcards))

# Jobs use the interpreter that runs Snakemake, whatever is first on the PATH.
os.environ["LRHIERO_PYTHON"] = sys.executable

# Snakemake moves a command of more characters into a script. Linux's limit of 128 KiB is in bytes.
sys.modules["snakemake.shell"].MAX_ARG_LEN = 30_000


envvars:
    "LRHIERO_PYTHON",
    hooks.EXPERIMENT_VARIABLE,


wildcard_constraints:
    pair="[^/]+",
    shared=rf"{SHARED_NAME}(-\d+)?",
    system=r"[^_/][^/]*(/run-\d+)?",
    part="[^/]+",
    text=r"\w[\w-]*",
    shard=r"\d+",


def local_cores():
    """None on a cluster, where --cores is a limit for each job and no pool that jobs share."""
    is_local = workflow.is_main_process and workflow.local_exec
    return workflow.resource_settings.cores if is_local else None


def call(function_and_paths):
    """The command that runs a function of the package, as lrhiero/workflow/job.py describes."""
    function, _, paths = function_and_paths.partition(" ")
    # printf is a part of the shell, so no limit on a program's arguments applies to it.
    return (
        f'exec "$LRHIERO_PYTHON" -m lrhiero.workflow.job {function}'
        rf" < <(printf '%s\0' {paths}"
        " --settings {params:q} --log {log:q} --threads {threads} --mem-mb {resources.mem_mb})"
        " >&2 2>>{log:q}"
    )


def settings(version, choose=lambda build, wildcards: {}):
    """All that a job depends on beside its files, as one string for its recipe.

    Raise `version` when the stage's output changes: nothing looks into the package's code.
    """
    return lambda wildcards: as_json(version, choose(plan.build(wildcards), wildcards))


def as_json(version, values):
    values = to_jsonable_python(values) | {"_stage_version": version}
    return json.dumps(values, sort_keys=True)


def of_build(paths):
    """An input that depends on the settings of the build that a job works for."""
    return lambda wildcards: as_strings(paths(plan.build(wildcards)))


def as_strings(paths):
    return [str(path) for path in paths] if isinstance(paths, list) else str(paths)


def user_files(part_of_config):
    """Their dates say nothing: a recipe holds their checksums."""
    return [
        str(file.local) if may_be_fetched(file) else ancient(str(file.local))
        for file in files_in(part_of_config)
    ]


def may_be_fetched(file):
    """Snakemake passes over all that follows a job that makes an ancient file again."""
    if not (str(file.local) in fetched.files and workflow.is_main_process):
        return False
    return bool(workflow.dag_settings.forcerun) or not fetched.is_ready(file)


def member(wildcards):
    return fetched.files[f"downloads/members/{wildcards.key}/{wildcards.name}"]


def archive_to_unpack(wildcards):
    """None for a member that is here, so that fetching its archive again repeats no job."""
    file = member(wildcards)
    return [] if fetched.is_ready(file) else user_files(file.archive)


def text_files(texts):
    """Without their parses, which only labelling reads."""
    return user_files([text.model_copy(update={"labels": None}) for text in texts if text])


INSPECTED = {"languages", "tokenized", "casing", "train", "dev", "test", "extra_tests"}
INSPECTED |= {"monolingual", "lm"}


def inspected_files(pair):
    texts = [*pair.train, *pair.evaluation_sets().values()]
    return text_files(texts) + user_files([pair.monolingual, pair.lm])


def parser_of(pair):
    """A hash of the user's command for labels, which may hold what no log should."""
    command = os.environ.get(parser_variable(pair.labelling.parser or ""), "")
    return hashlib.sha256(os.fsencode(command)).hexdigest()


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


def if_quantized(build):
    """Nothing otherwise, so that other recipes don't hold it."""
    return {"quantized": True} if build.system.quantized else {}


def if_class_lm(name):
    return of_build(lambda build: build.class_lm / name if build.system.class_lm else [])


def evaluation_set(wildcards):
    return plan.build(wildcards).pair.evaluation_sets()[wildcards.text]


def count_files(build):
    return [build.counts / "induced.arrow"] if build.system.induction else shards(build.counts)
