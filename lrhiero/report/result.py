"""What the workflow measured for one system on one pair."""

import json
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property, partial
from pathlib import Path

import numpy as np

from lrhiero.config.system import System
from lrhiero.corpus.reading.text import read_prepared
from lrhiero.evaluate.chance import Estimate, Values, chance_of, estimate
from lrhiero.evaluate.metrics import Metric, Score, Statistics, aggregate, read_scores
from lrhiero.evaluate.run_files import Evaluation
from lrhiero.evaluate.trials import Trials, read_trials
from lrhiero.experiment_paths import Build
from lrhiero.report.derivations import Json, Usage, pack
from lrhiero.report.effects import SIGNIFICANCE_LEVEL
from lrhiero.report.effort import Search


def read_json(path: Path) -> Json:
    return json.loads(path.read_text("utf-8"))


def read_optional_json(path: Path) -> Json:
    """Empty if the experiment has no use for the file."""
    return read_json(path) if path.exists() else {}


def _read_json_lines(path: Path) -> Iterator[Json]:
    return map(json.loads, read_prepared(path))


def _logarithm(totals: Statistics) -> Values:
    # Blank lines cost nothing, and a sample may hold no others.
    return np.log(np.maximum(totals[..., 0], 1e-9))


def _of_logarithm(
    costs: Statistics, models: list[Path], trials: Statistics | None = None
) -> Estimate:
    """Of the mean over runs, so that ratios are those of the figures in the tables."""
    found = estimate(_logarithm, costs, models, trials)
    return replace(found, value=float(_logarithm(costs.sum(axis=0).mean(axis=0))))


@dataclass(frozen=True)
class Scoring:
    """A test set, scored as tokens or as cased and detokenised text."""

    test_set: str = "test"
    readable: bool = False


MAIN = Scoring()


@dataclass(frozen=True)
class Summary:
    mean: float
    run_deviation: float | None
    """The standard deviation over tuning runs, if there are several."""
    low: float
    high: float
    """With `low`, the 95% interval of the mean."""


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
        self._models = [run.tuned for run in build.runs()]
        self._summaries: dict[Scoring, Summary] = {}
        self._estimates: dict[Scoring, Estimate] = {}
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
        """Its interval covers chance in tuning too."""
        if scoring not in self._summaries:
            values = [score.value for score in self.scores("bleu", scoring)]
            mean = float(np.mean(values))
            deviation = float(np.std(values, ddof=1)) if len(values) > 1 else None
            margin = chance_of(self.estimated_bleu(scoring)).margin(SIGNIFICANCE_LEVEL)
            low, high = max(0.0, mean - margin), min(100.0, mean + margin)
            self._summaries[scoring] = Summary(mean, deviation, low, high)
        return self._summaries[scoring]

    def estimated_bleu(self, scoring: Scoring = MAIN) -> Estimate:
        """The trials of tokenised text stand for those of readable text too."""
        if scoring not in self._estimates:
            runs = np.stack([run.statistics for run in self.scores("bleu", scoring)], axis=1)
            trials = self._trials(scoring.test_set)
            self._estimates[scoring] = estimate(
                partial(aggregate, "bleu"), runs, self._models, trials.bleu if trials else None
            )
        return self._estimates[scoring]

    def _trials(self, test_set: str = "test") -> Trials | None:
        return read_trials(self.build.trials(test_set))

    @cached_property
    def grammar(self) -> Json:
        return read_json(self.build.grammar / "statistics.json")

    @property
    def has_estimated_rules(self) -> bool:
        return bool(self.grammar.get("is_estimated"))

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

    @cached_property
    def searches(self) -> list[Search]:
        """In rising pop limit, up to the system's own. Results of version 0.1.0 have none."""
        return list(
            map(Search.from_json, read_optional_json(self.files.effort).get("searches", []))
        )

    @property
    def search_errors(self) -> Values:
        if self.searches:
            return self.searches[-1].errors
        return 1.0 * (np.array(self.outcomes) == "search error")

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
        return self._costs[..., 0].mean(axis=1)

    @property
    def milliseconds(self) -> Values:
        return 1000 * self._costs[..., 1].mean(axis=1)

    @cached_property
    def log_lm_queries(self) -> Estimate:
        trials = self._trials()
        queries = self._costs[..., :1]
        return _of_logarithm(queries, self._models, trials.lm_queries if trials else None)

    @cached_property
    def log_distinct(self) -> Estimate:
        """Tuning is taken to move the distinct queries by the same share as all queries."""
        found = _of_logarithm(self.searches[-1].distinct.reshape(-1, 1, 1), self._models[:1])
        return replace(found, trials=self.log_lm_queries.trials, seed=self.log_lm_queries.seed)

    @cached_property
    def log_time(self) -> Estimate:
        return _of_logarithm(self._costs[..., 1:], self._models)

    @cached_property
    def glue(self) -> Estimate:
        """Glue rules a sentence."""
        counts = np.array(self.decoding().usage.glue_by_sentence, dtype=np.float64)
        trials = self._trials()
        return estimate(
            lambda totals: totals[..., 0] / len(counts),
            counts.reshape(-1, 1, 1),
            self._models[:1],
            trials.glue if trials else None,
        )

    @cached_property
    def _costs(self) -> Statistics:
        """LM queries and seconds, by sentence and run."""
        first = self.decoding()
        runs = [np.array([first.lm_queries, first.seconds]).T]
        for run in self._runs[1:]:
            rows = _read_json_lines(run.details("test"))
            runs.append(np.array([(row["lm_queries"], row["cpu_seconds"]) for row in rows]))
        return np.stack(runs, axis=1)
