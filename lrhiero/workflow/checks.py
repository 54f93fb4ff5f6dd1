"""Checking an experiment's data, as `lrhiero check` and the start of each run do."""

import sys
from collections.abc import Iterator

from lrhiero.align.availability import missing_aligner
from lrhiero.config.corpus import PairSettings, ParallelText, with_files_changed
from lrhiero.config.experiment import Experiment
from lrhiero.config.inputs import File
from lrhiero.corpus.checking.pair import Findings, check_pair
from lrhiero.corpus.finding.members import read_in_place
from lrhiero.neural.availability import missing_library
from lrhiero.progress import Watch, part, telling, watching


def check_experiment(
    experiment: Experiment, into_archives: bool = False
) -> Iterator[tuple[str, Findings]]:
    """The name of each pair, with what was found in its files.

    A run has no need to look `into_archives`, since its first jobs unpack them.
    """
    for name, given in experiment.pairs.items():
        pair = _with_members_in_place(given) if into_archives else given
        with watching(Watch(), telling(_say)), part(0, f"checking {name}"):
            findings = check_pair(pair)
        as_given = dict(zip(_texts(pair), _texts(given), strict=True))
        findings.sizes = {as_given.get(text, text): size for text, size in findings.sizes.items()}
        if not findings.problems and any(
            system.has_labels for system in experiment.systems_on(name)
        ):
            from lrhiero.labels.check import check_labels

            of_labels = check_labels(pair)
            findings.problems += of_labels.problems
            findings.warnings += of_labels.warnings
            findings.description += of_labels.description
        if not pair.is_aligned and (problem := missing_aligner(pair.aligner)):
            findings.problems.append(problem)
        if any(s.neural for s in experiment.systems_on(name)) and (problem := missing_library()):
            findings.problems.append(problem)
        yield name, findings


def check_aloud(experiment: Experiment) -> Iterator[tuple[str, Findings]]:
    """The same, and the warnings go to the terminal."""
    for name, findings in check_experiment(experiment):
        for warning in findings.warnings:
            _say(f"warning: {name}: {warning}")
        yield name, findings


def _say(line: str) -> None:
    print(line, file=sys.stderr, flush=True)


def _with_members_in_place(pair: PairSettings) -> PairSettings:
    texts = {key: getattr(pair, key) for key in ("train", "dev", "test", "extra_tests")}
    return pair.model_copy(update=with_files_changed(texts, read_in_place))


def _texts(pair: PairSettings) -> list[ParallelText | File]:
    return [*pair.train, *filter(None, pair.evaluation_sets().values())]
