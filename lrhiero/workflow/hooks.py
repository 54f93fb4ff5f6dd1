"""What happens around the jobs of a run: loading the config, checks before, results after."""

import fcntl
import hashlib
import os
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from lrhiero.config.experiment import Experiment
from lrhiero.corpus.config_file import load_experiment
from lrhiero.errors import LrhieroError
from lrhiero.experiment_paths import report_folder, results_folder
from lrhiero.workflow import leftovers
from lrhiero.workflow.failures import describe_stop, explain_full_disk
from lrhiero.workflow.limits import allow_many_open_files
from lrhiero.workflow.terminal import shorten_snakemake_output

CONFIG_VARIABLE = "LRHIERO_CONFIG"
"""How `lrhiero run` names the config. Snakemake's own reader would run templates in it."""

EXPERIMENT_VARIABLE = "LRHIERO_EXPERIMENT"
"""Names the file that a cluster's jobs read in place of the config."""

CACHE = Path(".snakemake", "lrhiero")

_FETCHING = ("download", "unpack")


def load(config_files: Sequence[Path], default: Path, overrides: dict[str, Any]) -> Experiment:
    """Only one file counts. Snakemake would merge it with the default, whose pairs would stay."""
    explain_full_disk()
    with _ending_on_errors():
        if len(config_files) > 1:
            raise LrhieroError("name one config file: several are not merged")
        named = os.environ.get(CONFIG_VARIABLE) or next(iter(config_files), None)
        return load_experiment(named or default, overrides)


def hand_to_nodes(experiment: Experiment) -> None:
    """Each job on a cluster plans anew, and must not see a config that was edited meanwhile."""
    text = experiment.model_dump_json().encode()
    path = CACHE / f"experiment-{hashlib.sha256(text).hexdigest()[:16]}.json"
    with _ending_on_errors():
        if not path.exists() or path.read_bytes() != text:
            CACHE.mkdir(parents=True, exist_ok=True)
            path.write_bytes(text)
    os.environ[EXPERIMENT_VARIABLE] = str(path)


def load_on_node() -> Experiment:
    with _ending_on_errors():
        return Experiment.model_validate_json(Path(os.environ[EXPERIMENT_VARIABLE]).read_bytes())


def start(experiment: Experiment, jobs: Sequence[Any], due: Sequence[Any], verbose: bool) -> None:
    """Of Snakemake's `jobs`, those that are `due` will be run."""
    from lrhiero.workflow.checks import check_experiment

    allow_many_open_files()
    if not verbose:
        shorten_snakemake_output()
    with _ending_on_errors():
        _lock(results_folder(experiment))
        for path in (path for job in due if job.name in _FETCHING for path in job.output):
            Path(path).unlink(missing_ok=True)  # A damaged one would fail the checks.
        problems = [
            f"{pair}: {problem}"
            for pair, findings in check_experiment(experiment)
            for problem in findings.problems
        ]
        if problems:
            raise LrhieroError("\n".join(problems))
        rules = {job.name for job in due}
        if rules - {*_FETCHING, "all"}:
            leftovers.set_report_aside(report_folder(experiment))
        if "write_report" in rules:
            leftovers.hide_unplanned(
                outputs=[Path(path) for job in jobs for path in job.output],
                logs=[Path(path) for job in jobs for path in job.log],
            )


def finish(experiment: Experiment) -> None:
    from lrhiero.report.terminal import print_results

    folder = report_folder(experiment)
    if (folder / "index.html").exists():
        leftovers.discard_outdated_report(folder)
        print_results(folder / "results.tsv")
        print(f"Report: {(folder / 'index.html').absolute()}")


def _lock(results: Path) -> None:
    """Unlike Snakemake's lock, this one ends with its process, so a killed run can just resume."""
    results.mkdir(parents=True, exist_ok=True)
    try:
        fcntl.flock(
            os.open(results / ".lock", os.O_CREAT | os.O_RDWR), fcntl.LOCK_EX | fcntl.LOCK_NB
        )
    except BlockingIOError:
        raise LrhieroError(f"{results}: another run is working here") from None


@contextmanager
def _ending_on_errors() -> Iterator[None]:
    try:
        yield
    except (LrhieroError, OSError) as error:
        print(describe_stop(error), file=sys.stderr, flush=True)
        # Snakemake prints a traceback for any exception, SystemExit included. No job has started.
        os._exit(1)
