"""How far a figure, or the difference between two, moves by chance.

Chance has three sources, whose variances add:

- The test sentences, by a paired bootstrap.
- The dev sentences, by the spread between trials (`trials.py`). All systems have the same
  resampled dev sets, so their trials are paired, and luck that they share cancels.
- The seed, by the spread between runs. Only this part of tuning shrinks with more runs.

Other weights help some test sentences and hurt others, and the bootstrap has counted that already.
So only the rest of a spread is kept, which would remain on an endless test set. The sum is referred
to Student's t, with Satterthwaite's degrees of freedom.
"""

import math
from collections import defaultdict
from collections.abc import Callable, Hashable, Sequence
from dataclasses import astuple, dataclass
from typing import Self

import numpy as np
from numpy.typing import NDArray
from scipy.special import stdtr, stdtrit

from lrhiero.evaluate.bootstrap import resampled_totals
from lrhiero.evaluate.metrics import Statistics

Values = NDArray[np.float64]
Figure = Callable[[Statistics], Values]
"""From summed statistics along the last axis to a figure."""

POWER = 0.8
"""How often a difference is found, if it is called detectable."""

_SAMPLES = 2000
_FEWEST_SENTENCES = 6
"""Fewer all favour one system by chance more than once in twenty times, so they prove nothing."""
_SEED_TO_DEV_SET = 0.25
"""A guess at the variance from the seed, as a share of that from the dev set. It errs high."""
_DEGREES_OF_THE_GUESS = 2
_ROUNDING_ERROR = 1e-9


@dataclass(frozen=True)
class Variance:
    value: float = 0.0
    noise: float = 0.0
    """The variance of `value` itself, which is an estimate."""
    explained: float = 0.0
    """What was taken off a spread to leave `value`."""

    def __add__(self, other: Self) -> "Variance":
        return Variance(*map(sum, zip(astuple(self), astuple(other), strict=True)))

    def __mul__(self, factor: float) -> "Variance":
        return Variance(factor * self.value, factor**2 * self.noise, factor * self.explained)


@dataclass(frozen=True)
class Outputs:
    """A figure under each of several weights."""

    values: Values
    resampled: Values
    """A row for each bootstrap sample. Sets of one size get the same samples."""

    @classmethod
    def of(cls, figure: Figure, statistics: Statistics) -> Self:
        return cls(figure(statistics.sum(axis=0)), figure(resampled_totals(statistics, _SAMPLES)))

    def spread(self) -> Variance:
        """The variance between the values, less what the choice of sentences explains."""
        explained = float((self.resampled - self.values).var(axis=1, ddof=1).mean())
        whole = max(explained, float(self.values.var(ddof=1)))
        return Variance(whole - explained, 2 * whole**2 / (len(self.values) - 1), explained)


@dataclass(frozen=True)
class Estimate:
    """A system's figure, as the mean over its runs."""

    value: float
    resampled: Values
    """On each bootstrap sample."""
    left_out: Values
    """Without each sentence in turn."""
    models: Sequence[Hashable]
    """What tells each run's tuned model from others."""
    trials: Outputs | None
    seed: Variance | None
    """What the seed adds to the variance of one run; None if there is nothing to tell it by."""


@dataclass(frozen=True)
class Chance:
    """The variance of an estimate, or of a difference between two."""

    sentences: Variance
    dev_set: Variance = Variance()
    seed: Variance = Variance()
    covers_tuning: bool = True

    @property
    def total(self) -> Variance:
        return self.sentences + self.dev_set + self.seed

    def margin(self, level: float) -> float:
        """Half the width of the interval that misses the truth with probability `level`."""
        return self._quantile(1 - level / 2)

    def detectable(self, level: float) -> float:
        """The least true difference that a test at `level` finds as often as `POWER` says."""
        return self.margin(level) + self._quantile(POWER)

    def p_value(self, difference: float) -> float:
        """Two-sided."""
        if abs(difference) < _ROUNDING_ERROR:
            return 1.0
        if self._deviation == 0:
            return 0.0
        return 2 * float(stdtr(self._degrees_of_freedom, -abs(difference) / self._deviation))

    @property
    def tuning_share(self) -> float:
        return (self.dev_set + self.seed).value / (self.total.value or 1)

    def _quantile(self, probability: float) -> float:
        return float(stdtrit(self._degrees_of_freedom, probability)) * self._deviation

    @property
    def _deviation(self) -> float:
        return math.sqrt(self.total.value)

    @property
    def _degrees_of_freedom(self) -> float:
        """No fewer than a part was measured with, which a difference of variances could give."""

        def degrees(value: float, noise: float) -> float:
            return max(1.0, 2 * value**2 / noise) if noise > 0 else math.inf

        total, parts = self.total, (self.sentences, self.dev_set + self.seed)
        fewest = min(degrees(part.value + part.explained, part.noise) for part in parts)
        return max(degrees(total.value, total.noise), fewest)


def estimate(
    figure: Figure, runs: Statistics, models: Sequence[Hashable], trials: Statistics | None = None
) -> Estimate:
    """`runs` and `trials` are by sentence, then run or trial. Trials may be of fewer sentences."""
    own = Outputs.of(figure, runs)
    tried = None if trials is None else Outputs.of(figure, trials)
    return Estimate(
        value=float(own.values.mean()),
        resampled=own.resampled.mean(axis=1),
        left_out=figure(runs.sum(axis=0) - runs).mean(axis=1),
        models=models,
        trials=tried,
        seed=_of_seed(own, tried),
    )


def chance_of(system: Estimate) -> Chance:
    return Chance(
        _over_sentences(system.resampled, system.left_out),
        system.trials.spread() if system.trials else Variance(),
        (system.seed or Variance()) * (1 / len(system.models)),
        covers_tuning=system.seed is not None,
    )


def chance_between(system: Estimate, other: Estimate) -> Chance:
    """The luck of a tuned model that both have cancels out."""
    if len(system.left_out) != len(other.left_out):
        raise ValueError("expected figures of one test set")
    shares: dict[Hashable, float] = defaultdict(float)
    for sign, each in ((1, system), (-1, other)):
        for model in each.models:
            shares[model] += sign / len(each.models)
    seed, covers_tuning = Variance(), True
    for sign, each in ((1, system), (-1, other)):
        if factor := sum(share**2 for share in shares.values() if sign * share > 0):
            seed += (each.seed or Variance()) * factor
            covers_tuning &= each.seed is not None
    sentences = _over_sentences(
        system.resampled - other.resampled, system.left_out - other.left_out
    )
    if len(system.left_out) < _FEWEST_SENTENCES:
        square = max(sentences.value, (system.value - other.value) ** 2)
        sentences = Variance(square, 2 * square**2)
    return Chance(sentences, _of_dev_set(system.trials, other.trials), seed, covers_tuning)


def _over_sentences(resampled: Values, left_out: Values) -> Variance:
    """The fewer the sentences that make up the variance, the less sure it is."""
    value, squares = float(resampled.var(ddof=1)), (left_out - left_out.mean()) ** 2
    noise = 2 / max(1, len(squares) - 1)
    if squares.sum() >= _ROUNDING_ERROR**2:
        noise = max(noise, len(squares) * float(squares.var() / squares.sum() ** 2))
    return Variance(value, value**2 * noise)


def _of_dev_set(ours: Outputs | None, theirs: Outputs | None) -> Variance:
    """Pairing does no harm where the resamples differ: the spread is then the sum of the two."""
    if ours and theirs and len(ours.values) == len(theirs.values):
        return Outputs(ours.values - theirs.values, ours.resampled - theirs.resampled).spread()
    return sum((each.spread() for each in (ours, theirs) if each), Variance())


def _of_seed(runs: Outputs, trials: Outputs | None) -> Variance | None:
    """Trials give a guess. A few close runs lower it only in part, and distant runs replace it."""
    guess = trials.spread() * _SEED_TO_DEV_SET if trials else None
    if (degrees := len(runs.values) - 1) == 0:
        return guess
    measured = runs.spread()
    if guess is None or measured.value >= guess.value:
        return measured
    weight = degrees / (degrees + _DEGREES_OF_THE_GUESS)
    return measured * weight + guess * (1 - weight)
