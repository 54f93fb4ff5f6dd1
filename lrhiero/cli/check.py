"""`lrhiero check`."""

from contextlib import chdir
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from cyclopts import Parameter, validators

from lrhiero.errors import LrhieroError

if TYPE_CHECKING:
    from lrhiero.config.experiment import Experiment
    from lrhiero.workflow.forecast.texts import Sizes


def check(
    config: Path = Path("config.yaml"),
    /,
    *,
    cores: Annotated[int | None, Parameter(validator=validators.Number(gte=1))] = None,
    directory: Path | None = None,
) -> None:
    """Report every problem in a config and its data, describe the corpora, and forecast the run.

    Parameters
    ----------
    config
        The config of an experiment. No result is written, and nothing is fetched.
    cores
        How many cores the run is to use; by default all.
    directory
        Where its results/ are to go.
    """
    if directory:
        config = config.absolute()
    with chdir(directory or Path()):
        _check(config, cores)


def _check(config: Path, cores: int | None) -> None:
    from lrhiero.corpus.config_file import load_experiment
    from lrhiero.workflow.checks import check_experiment

    experiment = load_experiment(config)
    problems = warnings = 0
    sizes: dict[str, Sizes] = {}
    for pair, findings in check_experiment(experiment, into_archives=True):
        lines = [
            *findings.description,
            *(f"warning: {warning}" for warning in findings.warnings),
            *(f"problem: {problem}" for problem in findings.problems),
        ]
        print(pair, *lines, sep="\n  ", flush=True)
        problems += len(findings.problems)
        warnings += len(findings.warnings)
        sizes[pair] = findings.sizes
    if not problems:
        _forecast(experiment, sizes, cores)
    print("systems:", ", ".join(system.name for system in experiment.systems), flush=True)
    if problems:
        raise LrhieroError(f"found {problems} problem{'s' * (problems > 1)}")
    if warnings:
        print(f"Nothing stops a run, but see the warning{'s' * (warnings > 1)} above.")
    else:
        print("No problems found.")


def _forecast(experiment: "Experiment", sizes: dict[str, "Sizes"], cores: int | None) -> None:
    from lrhiero.experiment_paths import results_folder
    from lrhiero.workflow.forecast.machine import all_cores, this_machine
    from lrhiero.workflow.forecast.outlook import Outlook
    from lrhiero.workflow.forecast.remedies import is_refused, refusal
    from lrhiero.workflow.inventory import jobs_of

    machine = this_machine(results_folder(experiment), cores or all_cores())
    outlook = Outlook(experiment, jobs_of(experiment, machine.cores), sizes, machine)
    print(*outlook.describe(), sep="\n", flush=True)
    if is_refused(outlook):
        raise refusal(outlook)
