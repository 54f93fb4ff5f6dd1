"""A trained and tuned Moses system in a folder of its own."""

import json
from dataclasses import dataclass
from pathlib import Path

from benchmarks.corpus import Corpus
from benchmarks.journal import Journal
from benchmarks.moses.configuration import DEFAULT_WEIGHTS, format_configuration
from benchmarks.moses.installation import Moses, require_escaped
from benchmarks.moses.training import Training
from benchmarks.moses.tuning import Tuning
from benchmarks.timing import Launch
from benchmarks.usage import Usage, total
from lrhiero.errors import InputError
from lrhiero.files import write_json


@dataclass(frozen=True)
class MosesSystem:
    moses: Moses
    directory: Path
    steps: dict[str, Usage]

    def launch(self, pop_limit: int, threads: int, _lines: int) -> Launch:
        options = "-f", "moses.ini", "-cube-pruning-pop-limit", pop_limit, "-threads", threads
        return Launch([self.moses.programs / "moses2", *options], self.directory)


def prepare_system(
    moses: Moses,
    corpus: Corpus,
    system: str,
    systems_dir: Path,
    iterations: int = 5,
    filter_first: bool = False,
    start: Path | None = None,
) -> MosesSystem:
    """Do what is still to be done. `start` holds systems whose weights tuning starts from."""
    require_escaped(corpus)
    weights = DEFAULT_WEIGHTS[system]
    if start:
        if not (tuned := start / system / "weights.json").is_file():
            raise InputError(f"there is no tuned {system} system to start from", start)
        weights = json.loads(tuned.read_text())
    directory = systems_dir.resolve() / system
    journal = Journal(directory, corpus=corpus.fingerprint())
    training = Training(moses, corpus, directory, journal)
    if system == "hiero":
        # A folder goes on in the way that it was begun.
        training.hierarchical("sort" not in journal and (filter_first or "filter" in journal))
    else:
        training.phrase_based()

    history = Tuning(moses, corpus, system, directory, seed=1).run(weights, iterations)
    best = max(history, key=lambda iteration: iteration.dev_bleu)
    write_json(directory / "weights.json", best.weights)
    (directory / "moses.ini").write_text(format_configuration(system, best.weights))
    tuning = total(iteration.usage for iteration in history)
    return MosesSystem(moses, directory, training.steps | {"tune": tuning})
