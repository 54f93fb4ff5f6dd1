"""`lrhiero check`."""

from pathlib import Path

from lrhiero.errors import LrhieroError


def check(config: Path = Path("config.yaml"), /) -> None:
    """Read a config and its data, report every problem, and describe the corpora.

    Parameters
    ----------
    config
        The config of an experiment. Nothing is written or fetched.
    """
    from lrhiero.corpus.config_file import load_experiment
    from lrhiero.workflow.checks import check_experiment

    experiment = load_experiment(config)
    problems = 0
    for pair, findings in check_experiment(experiment):
        lines = [
            *findings.description,
            *(f"warning: {warning}" for warning in findings.warnings),
            *(f"problem: {problem}" for problem in findings.problems),
        ]
        print(pair, *lines, sep="\n  ", flush=True)
        problems += len(findings.problems)
    print("systems:", ", ".join(system.name for system in experiment.systems), flush=True)
    if problems:
        raise LrhieroError(f"found {problems} problem{'s' * (problems > 1)}")
    print("No problems found.")
