"""What the workflow measured for one system on one pair."""

import json
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from lrhiero.config.system import System
from lrhiero.corpus.text import read_prepared
from lrhiero.evaluate.layout import Evaluation
from lrhiero.evaluate.metrics import Metric, Score, read_scores
from lrhiero.evaluate.significance import Summary, summarize
from lrhiero.layout import Build
from lrhiero.report.derivations import Json, Usage, pack

Values = NDArray[np.float64]


def read_json(path: Path) -> Json:
    return json.loads(path.read_text("utf-8"))


def read_optional_json(path: Path) -> Json:
    """Empty if the experiment has no use for the file."""
    return read_json(path) if path.exists() else {}


def _read_json_lines(path: Path) -> Iterator[Json]:
    return map(json.loads, read_prepared(path))


@dataclass(frozen=True)
class Scoring:
    """A test set, scored as tokens or as cased and detokenised text."""

    test_set: str = "test"
    readable: bool = False


MAIN = Scoring()


@dataclass
class Decoding:
    """How a test set was translated. Whole derivations would take gigabytes, and are not kept."""

    lm_queries: list[int] = field(default_factory=list)
    seconds: list[float] = field(default_factory=list)
    usage: Usage = field(default_factory=Usage)
    packed: list[str] = field(default_factory=list)


class Result:
    """Scores and costs are of all tuning runs; derivations and coverage are of the first."""

    def __init__(self, build: Build) -> None:
        self.build = build
        self.pair: str = build.pair_name
        self.system: System = build.system
        self.name: str = build.system.name
        self.files = Evaluation(build.folder)
        self._runs = [Evaluation(run.folder) for run in build.runs()]
        self._scores: dict[Scoring, list[dict[Metric, Score]]] = {}
        self._summaries: dict[Scoring, Summary] = {}
        self._decodings: dict[str, Decoding] = {}

    @property
    def scorings(self) -> list[Scoring]:
        forms = (False,) if self.build.pair.tokenized else (False, True)
        return [Scoring(name, form) for name in self.build.test_sets for form in forms]

    def scores(self, metric: Metric = "bleu", scoring: Scoring = MAIN) -> list[Score]:
        """One for each run; none if the metric is not taken on such text."""
        if scoring not in self.scorings:
            return []
        if scoring not in self._scores:
            path = Evaluation.readable_scores if scoring.readable else Evaluation.scores
            self._scores[scoring] = [read_scores(path(run, scoring.test_set)) for run in self._runs]
        return [run[metric] for run in self._scores[scoring] if metric in run]

    def mean(self, metric: Metric, scoring: Scoring = MAIN) -> float | None:
        values = [score.value for score in self.scores(metric, scoring)]
        return float(np.mean(values)) if values else None

    def bleu(self, scoring: Scoring = MAIN) -> Summary:
        if scoring not in self._summaries:
            self._summaries[scoring] = summarize(self.scores("bleu", scoring))
        return self._summaries[scoring]

    @cached_property
    def grammar(self) -> Json:
        return read_json(self.build.grammar / "statistics.json")

    @cached_property
    def histories(self) -> list[Json]:
        return [read_json(run.tuned / "history.json") for run in self.build.runs()]

    @cached_property
    def coverage(self) -> list[Json]:
        return list(_read_json_lines(self.files.coverage))

    @cached_property
    def outcomes(self) -> list[str]:
        """For each dev sentence, the obstacle to its references or the verdict on the search."""
        return [row.get("verdict") or row["obstacle"] for row in self.coverage]

    @cached_property
    def reached(self) -> Values:
        return np.array(["derivation" in row for row in self.coverage], dtype=np.float64)

    def decoding(self, test_set: str = "test") -> Decoding:
        if test_set not in self._decodings:
            decoding = self._decodings[test_set] = Decoding()
            for row in _read_json_lines(self.files.details(test_set)):
                decoding.lm_queries.append(row["lm_queries"])
                decoding.seconds.append(row["cpu_seconds"])
                decoding.usage.add(row["derivation"])
                decoding.packed.append(pack(row["derivation"]))
        return self._decodings[test_set]

    @property
    def lm_queries(self) -> Values:
        return self._effort[0]

    @property
    def milliseconds(self) -> Values:
        return 1000 * self._effort[1]

    @cached_property
    def _effort(self) -> Values:
        first = self.decoding()
        runs = [np.array([first.lm_queries, first.seconds])]
        for run in self._runs[1:]:
            rows = _read_json_lines(run.details("test"))
            runs.append(np.array([(row["lm_queries"], row["cpu_seconds"]) for row in rows]).T)
        return np.mean(runs, axis=0)
