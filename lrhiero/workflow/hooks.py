"""What happens around the jobs of a run: loading the config, checks before, results after."""

import fcntl
import hashlib
import os
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Any

from lrhiero.config.experiment import Experiment
from lrhiero.corpus.config_file import load_experiment
from lrhiero.errors import LrhieroError
from lrhiero.experiment_paths import report_folder, results_folder
from lrhiero.interrupts import ctrl_c_kills, repeat_ctrl_c_after_finalisers
from lrhiero.workflow import leftovers
from lrhiero.workflow.failures import describe_stop, explain_full_disk
from lrhiero.workflow.limits import allow_many_open_files
from lrhiero.workflow.terminal import shorten_snakemake_output

if TYPE_CHECKING:
    from lrhiero.workflow.forecast.monitor import Monitor
    from lrhiero.workflow.inventory import Job

CONFIG_VARIABLE = "LRHIERO_CONFIG"
"""How `lrhiero run` names the config. Snakemake's own reader would run templates in it."""

EXPERIMENT_VARIABLE = "LRHIERO_EXPERIMENT"
"""Names the file that a cluster's jobs read in place of the config."""

RESOLVED = "-"
"""In place of a config's name: the experiment is in that same file."""

CACHE = Path(".snakemake", "lrhiero")

_FETCHING = ("download", "unpack")


def load(config_files: Sequence[Path], default: Path, overrides: dict[str, Any]) -> Experiment:
    """Only one file counts. Snakemake would merge it with the default, whose pairs would stay."""
    explain_full_disk()
    repeat_ctrl_c_after_finalisers()
    if os.environ.get(CONFIG_VARIABLE) == RESOLVED:
        return load_on_node()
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


def start(
    experiment: Experiment,
    jobs: Sequence["Job"],
    machine: dict[str, Any],
    verbose: bool,
    quiet: bool,
) -> "Monitor":
    """Nothing of earlier runs is touched unless the data is sound and the run can fit."""
    with ctrl_c_kills():
        from lrhiero.workflow.checks import check_aloud
        from lrhiero.workflow.forecast.machine import this_machine
        from lrhiero.workflow.forecast.monitor import Monitor
        from lrhiero.workflow.forecast.outlook import Outlook
        from lrhiero.workflow.forecast.remedies import is_refused, refusal

    allow_many_open_files()
    if not verbose:
        shorten_snakemake_output()
    with _ending_on_errors():
        _lock(results := results_folder(experiment))
        due = [job for job in jobs if job.is_due]
        for path in (path for job in due if job.rule_name in _FETCHING for path in job.outputs):
            Path(path).unlink(missing_ok=True)  # A damaged one would fail the checks.
        with ctrl_c_kills():  # The checks import much, and write nothing.
            found = dict(check_aloud(experiment))
        if problems := [f"{pair}: {problem}" for pair in found for problem in found[pair].problems]:
            raise LrhieroError("\n".join(problems))
        sizes = {pair: findings.sizes for pair, findings in found.items()}
        outlook = Outlook(experiment, jobs, sizes, this_machine(results, **machine))
        if is_refused(outlook):
            raise refusal(outlook)
        rules = {job.rule_name for job in due}
        if rules - {*_FETCHING, "all"}:
            leftovers.set_report_aside(report_folder(experiment))
        if "write_report" in rules:
            leftovers.hide_unplanned(
                outputs=[Path(path) for job in jobs for path in job.outputs],
                logs=[Path(path) for job in jobs for path in job.logs],
            )
        monitor = Monitor(outlook, quiet)
        monitor.start()
        return monitor


def stop(monitor: "Monitor") -> None:
    """After a failure, an interruption, or a later forecast that does not fit."""
    from lrhiero.workflow.forecast.remedies import refusal

    monitor.close("refused" if monitor.is_refused else "stopped")
    if monitor.is_refused:
        with _ending_on_errors():
            raise refusal(monitor.outlook)


def finish(experiment: Experiment, monitor: "Monitor") -> None:
    from lrhiero.report.terminal import print_results

    monitor.close("finished")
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
        # Snakemake prints a traceback for any exception, SystemExit included. No job is running.
        os._exit(1)
