"""What happens around the jobs of a run: loading the config, checks before, results after."""

import fcntl
import os
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from lrhiero.config.experiment import Experiment
from lrhiero.corpus.config_file import load_experiment
from lrhiero.errors import LrhieroError, describe_failure
from lrhiero.layout import report_folder, results_folder
from lrhiero.workflow.terminal import shorten_snakemake_output

CONFIG_VARIABLE = "LRHIERO_CONFIG"
"""How `lrhiero run` names the config. Snakemake's own reader would run templates in it."""


def load(config_files: Sequence[Path], default: Path, overrides: dict[str, Any]) -> Experiment:
    """Only one file counts. Snakemake would merge it with the default, whose pairs would stay."""
    with _ending_on_errors():
        if len(config_files) > 1:
            raise LrhieroError("name one config file: several are not merged")
        named = os.environ.get(CONFIG_VARIABLE) or next(iter(config_files), None)
        return load_experiment(named or default, overrides)


def start(experiment: Experiment, verbose: bool) -> None:
    from lrhiero.workflow.checks import check_experiment

    if not verbose:
        shorten_snakemake_output()
    with _ending_on_errors():
        _lock(results_folder(experiment))
        problems = [
            f"{pair}: {problem}"
            for pair, findings in check_experiment(experiment)
            for problem in findings.problems
        ]
        if problems:
            raise LrhieroError("\n".join(problems))


def finish(experiment: Experiment) -> None:
    from lrhiero.report.terminal import print_results

    folder = report_folder(experiment)
    if (folder / "results.tsv").exists():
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
        print(describe_failure(error), file=sys.stderr, flush=True)
        # Snakemake prints a traceback for any exception, SystemExit included. No job has started.
        os._exit(1)
