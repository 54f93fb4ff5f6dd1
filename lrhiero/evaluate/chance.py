"""How far a figure, or the difference between two, moves by chance.

Chance has two sources, whose variances add. That of the test sentences comes from a paired
bootstrap. That of tuning comes from the spread between a system's runs and between its trials
(`trials.py`). Other weights help some sentences and hurt others, and the bootstrap has counted that
already, so only the rest of the spread, which would remain on an endless test set, is tuning's.
The sum is referred to Student's t, with Satterthwaite's degrees of freedom.
"""

import math
from collections import defaultdict
from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import NDArray
from scipy.special import stdtr, stdtrit

from lrhiero.evaluate.metrics import Statistics
from lrhiero.evaluate.significance import resampled_totals

Values = NDArray[np.float64]
Figure = Callable[[Statistics], Values]
"""From summed statistics along the last axis to a figure."""

POWER = 0.8
"""How often a difference is found, if it is called detectable."""

_SAMPLES = 2000
_RUNS_THAT_TRIALS_COUNT_FOR = 4
"""Trials only stand in for runs, so however many there are, real runs soon outweigh them."""
_ROUNDING_ERROR = 1e-9


@dataclass(frozen=True)
class Variance:
    value: float = 0.0
    noise: float = 0.0
    """The variance of `value` itself, which is an estimate."""

    def __add__(self, other: Self) -> "Variance":
        return Variance(self.value + other.value, self.noise + other.noise)

    def __mul__(self, factor: float) -> "Variance":
        return Variance(factor * self.value, factor**2 * self.noise)

    @property
    def degrees_of_freedom(self) -> float:
        return max(1.0, 2 * self.value**2 / self.noise) if self.noise > 0 else math.inf


@dataclass(frozen=True)
class Estimate:
    """A system's figure, as the mean over its runs."""

    value: float
    resampled: Values
    """On each bootstrap sample. Sets of one size get the same samples, so these are paired."""
    left_out: Values
    """Without each sentence in turn."""
    models: Sequence[Hashable]
    """What tells each run's tuned model from others."""
    tuning: Variance | None
    """What tuning adds to the variance of one run; None if there is nothing to tell it by."""


@dataclass(frozen=True)
class Chance:
    """The variance of an estimate, or of a difference between two."""

    sentences: Variance
    tuning: Variance = Variance()
    covers_tuning: bool = True

    def margin(self, level: float) -> float:
        """Half the width of the interval that misses the truth with probability `level`."""
        return self._quantile(1 - level / 2)

    def detectable(self, level: float) -> float:
        """The least true difference that a test at `level` finds as often as `POWER` says."""
        return self.margin(level) + self._quantile(POWER)

    def p_value(self, difference: float) -> float:
        """Two-sided."""
        total = self.sentences + self.tuning
        if abs(difference) < _ROUNDING_ERROR:
            return 1.0
        if total.value <= 0:
            return 0.0
        return 2 * float(stdtr(total.degrees_of_freedom, -abs(difference) / math.sqrt(total.value)))

    @property
    def tuning_share(self) -> float:
        return self.tuning.value / ((self.sentences + self.tuning).value or 1)

    def _quantile(self, probability: float) -> float:
        total = self.sentences + self.tuning
        return float(stdtrit(total.degrees_of_freedom, probability)) * math.sqrt(total.value)


def estimate(
    figure: Figure, runs: Statistics, models: Sequence[Hashable], trials: Statistics | None = None
) -> Estimate:
    """`runs` and `trials` are by sentence, then run or trial. Trials may be of fewer sentences."""
    totals = runs.sum(axis=0)
    spreads = []
    if len(models) > 1:
        spreads.append((len(models) - 1, _spread_beyond_sentences(figure, runs)))
    if trials is not None:
        weight = min(trials.shape[1] - 1, _RUNS_THAT_TRIALS_COUNT_FOR)
        spreads.append((weight, _spread_beyond_sentences(figure, trials)))
    weights = sum(weight for weight, _ in spreads)
    pooled = sum((spread * (weight / weights) for weight, spread in spreads), Variance())
    return Estimate(
        value=float(figure(totals).mean()),
        resampled=figure(resampled_totals(runs, _SAMPLES)).mean(axis=1),
        left_out=figure(totals - runs).mean(axis=1),
        models=models,
        tuning=Variance(max(0.0, pooled.value), pooled.noise) if spreads else None,
    )


def chance_of(system: Estimate) -> Chance:
    tuning = (system.tuning or Variance()) * (1 / len(system.models))
    sentences = _over_sentences(system.resampled, system.left_out)
    return Chance(sentences, tuning, system.tuning is not None)


def chance_between(system: Estimate, other: Estimate) -> Chance:
    """The luck of a tuned model that both have cancels out."""
    if len(system.left_out) != len(other.left_out):
        raise ValueError("expected figures of one test set")
    shares: dict[Hashable, float] = defaultdict(float)
    for sign, each in ((1, system), (-1, other)):
        for model in each.models:
            shares[model] += sign / len(each.models)
    tuning, covers_tuning = Variance(), True
    for sign, each in ((1, system), (-1, other)):
        if factor := sum(share**2 for share in shares.values() if sign * share > 0):
            tuning += (each.tuning or Variance()) * factor
            covers_tuning &= each.tuning is not None
    sentences = _over_sentences(
        system.resampled - other.resampled, system.left_out - other.left_out
    )
    return Chance(sentences, tuning, covers_tuning)


def _over_sentences(resampled: Values, left_out: Values) -> Variance:
    """The fewer the sentences that make up the variance, the less sure it is."""
    value, squares = float(resampled.var(ddof=1)), (left_out - left_out.mean()) ** 2
    if squares.sum() < _ROUNDING_ERROR**2:
        return Variance(value)
    return Variance(value, value**2 * len(squares) * float(squares.var() / squares.sum() ** 2))


def _spread_beyond_sentences(figure: Figure, outputs: Statistics) -> Variance:
    """The variance between outputs, less what the choice of sentences explains. It may be < 0."""
    values = figure(outputs.sum(axis=0))
    moved = figure(resampled_totals(outputs, _SAMPLES)) - values
    spread, explained = float(values.var(ddof=1)), float(moved.var(axis=1, ddof=1).mean())
    return Variance(spread - explained, 2 * max(spread, explained) ** 2 / (len(values) - 1))
