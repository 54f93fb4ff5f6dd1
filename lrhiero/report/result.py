"""What the workflow measured for one system on one pair."""

import json
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from statistics import fmean
from typing import Any

from lrhiero.config.system import System
from lrhiero.corpus.text import read_prepared
from lrhiero.evaluate.layout import Evaluation
from lrhiero.evaluate.metrics import Metric, Score, read_scores
from lrhiero.layout import Build

Json = dict[str, Any]
Runs = list[Score]
"""A score for each tuning run."""


def read_json(path: Path) -> Json:
    """The file's content, or nothing if this experiment has no use for the file."""
    return json.loads(path.read_text("utf-8")) if path.exists() else {}


def read_json_lines(path: Path) -> Iterator[Json]:
    return map(json.loads, read_prepared(path))


@dataclass(frozen=True, eq=False)
class Result:
    build: Build

    @property
    def pair(self) -> str:
        return self.build.pair_name

    @property
    def system(self) -> System:
        return self.build.system

    @property
    def name(self) -> str:
        return self.system.name

    @property
    def files(self) -> Evaluation:
        """Those of the first tuning run."""
        return Evaluation(self.build.folder)

    def scores(self, metric: Metric = "bleu", test_set: str = "test") -> Runs:
        return [run[metric] for run in self._read_scores(Evaluation.scores, test_set)]

    @property
    def bleu(self) -> float:
        return fmean(run.value for run in self.scores())

    @property
    def rules(self) -> int:
        return int(read_json(self.build.grammar / "statistics.json")["rules"])

    @cached_property
    def coverage(self) -> list[Json]:
        return list(read_json_lines(self.files.coverage))

    @property
    def covered(self) -> int:
        return sum("derivation" in row for row in self.coverage)

    @cached_property
    def details(self) -> list[Json]:
        return list(read_json_lines(self.files.details("test")))

    def _read_scores(self, path_of: Any, test_set: str) -> list[dict[Metric, Score]]:
        return [read_scores(path_of(Evaluation(run.folder), test_set)) for run in self.build.runs()]
