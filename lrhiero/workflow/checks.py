"""Checking an experiment's data, as `lrhiero check` and the start of each run do."""

import sys
from collections.abc import Iterator

from lrhiero.align.availability import missing_aligner
from lrhiero.config.experiment import Experiment
from lrhiero.corpus.checking.pair import Findings, check_pair
from lrhiero.progress import Watch, part, telling, watching


def check_experiment(experiment: Experiment) -> Iterator[tuple[str, Findings]]:
    """The name of each pair, with what was found in its files."""
    for name, pair in experiment.pairs.items():
        with watching(Watch(), telling(_say)), part(0, f"checking {name}"):
            findings = check_pair(pair)
        if not findings.problems and any(
            system.has_labels for system in experiment.systems_on(name)
        ):
            from lrhiero.labels.check import check_labels

            of_labels = check_labels(pair)
            findings.problems += of_labels.problems
            findings.warnings += of_labels.warnings
            findings.description += of_labels.description
        if not pair.is_aligned and (problem := missing_aligner()):
            findings.problems.append(problem)
        yield name, findings


def _say(line: str) -> None:
    print(line, file=sys.stderr, flush=True)
