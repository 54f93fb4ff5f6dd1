"""The loop of mert-moses.pl: decode the dev set, pool the n-best lists, optimise."""

from functools import partial
from pathlib import Path
from typing import NamedTuple

from benchmarks.corpus import Corpus
from benchmarks.journal import Journal
from benchmarks.moses.configuration import Weights, format_configuration, parse_features
from benchmarks.moses.installation import Moses
from benchmarks.usage import Usage, total
from lrhiero.corpus.reading.text import read_prepared

POP_LIMIT = 100
NBEST = 100
RESTARTS = 5


class Iteration(NamedTuple):
    weights: Weights
    dev_bleu: float
    usage: Usage


class Tuning:
    """Its files are in a subfolder of the system's."""

    def __init__(self, moses: Moses, corpus: Corpus, system: str, model: Path, seed: int) -> None:
        self._moses, self._corpus, self._system, self._model = moses, corpus, system, model
        self._directory, self._seed = model / f"tuning-{seed}", seed
        self._journal = Journal(self._directory)

    def run(self, start: Weights, iterations: int) -> list[Iteration]:
        """The starting weights and those after each optimisation, of this and earlier runs."""
        history: list[Iteration] = []
        while len(history) <= iterations or f"iteration {len(history)}" in self._journal:
            work = partial(self._iterate, history, start)
            done = self._journal.step(f"iteration {len(history)}", Iteration, work)
            history.append(done._replace(usage=Usage(*done.usage)))
        return history

    def _iterate(self, history: list[Iteration], weights: Weights) -> Iteration:
        usages = []
        if history:
            weights, usage = self._optimize(history[-1].weights, len(history))
            usages.append(usage)
        configuration = self._directory / "moses.ini"
        configuration.write_text(format_configuration(self._system, weights))
        nbest = self._directory / f"nbest.{len(history)}"
        command = "moses2", "-f", configuration, "-i", self._corpus.source("dev"), "-threads", 1
        options = "-cube-pruning-pop-limit", POP_LIMIT, "-n-best-list", nbest, NBEST, "distinct"
        usages.append(self._moses.run(self._model, [*command, *options]))
        best: dict[str, str] = {}
        for line in read_prepared(nbest):
            sentence, translation, _ = line.split("|||", 2)
            best.setdefault(sentence, translation.strip())
        return Iteration(weights, self._corpus.bleu("dev", list(best.values())), total(usages))

    def _optimize(self, weights: Weights, lists: int) -> tuple[Weights, Usage]:
        last = lists - 1
        first_entry = next(read_prepared(self._directory / f"nbest.{last}"))
        names = list(parse_features(first_entry.split("|||")[2]))
        point = [str(value) for name in names for value in weights[name]]
        rows = point, ["0"] * len(point), ["1"] * len(point)  # Restarts are drawn between 0 and 1.
        (self._directory / "start").write_text("".join(" ".join(row) + "\n" for row in rows))
        features, scores = (
            ",".join(f"{kind}.{number}" for number in range(lists))
            for kind in ("features", "scores")
        )
        outputs = "--ffile", f"features.{last}", "--scfile", f"scores.{last}"
        search = "-d", len(point), "-n", RESTARTS, "-r", 1000 * self._seed + lists
        usage = self._moses.run(
            self._directory,
            ["extractor", "-r", self._corpus.reference("dev"), "-n", f"nbest.{last}", *outputs],
            ["mert", *search, "--ifile", "start", "--ffile", features, "--scfile", scores],
        )
        found = map(float, (self._directory / "weights.txt").read_text().split())
        return {name: [next(found) for _ in weights[name]] for name in names}, usage
