"""How much one system differs from another, and how sure that is."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from lrhiero.evaluate.metrics import Score
from lrhiero.evaluate.significance import difference_interval, p_value
from lrhiero.report.result import Values

SIGNIFICANCE_LEVEL = 0.05

_SAMPLES = 1000


@dataclass(frozen=True)
class Effect:
    """A difference or a ratio, with its 95% interval over choices of sentences."""

    value: float
    low: float
    high: float
    is_ratio: bool = False
    p: float | None = None
    """Without a test of its own, an effect is significant if its interval excludes no change."""
    is_exact: bool = False
    """Whether it is the same for any choice of sentences."""

    @property
    def direction(self) -> int:
        """1 for significantly more, -1 for significantly less, and otherwise 0."""
        unchanged = int(self.is_ratio)
        if self.p is None:
            return (self.low > unchanged) - (self.high < unchanged)
        return int(np.sign(self.value - unchanged)) if self.p < SIGNIFICANCE_LEVEL else 0


def of_scores(system: list[Score], other: list[Score]) -> Effect:
    means = [float(np.mean([run.value for run in runs])) for runs in (system, other)]
    return Effect(
        means[0] - means[1], *difference_interval(system, other), p=p_value(system, other)
    )


def of_events(system: Values, other: Values, scale: float = 1.0) -> Effect:
    """The difference in the number of sentences for which something holds, by the sign test."""
    gained, lost = int((system > other).sum()), int((system < other).sum())
    tail = sum(math.comb(gained + lost, count) for count in range(min(gained, lost) + 1))
    value, low, high = _resampled(system, other, lambda first, second: scale * (first - second))
    return Effect(value, low, high, p=min(1.0, 2 * tail / 2 ** (gained + lost)))


def of_means(system: Values, other: Values) -> Effect:
    return Effect(*_resampled(system, other, lambda first, second: (first - second) / len(system)))


def of_costs(system: Values, other: Values) -> Effect:
    def ratio(first: Values, second: Values) -> Values:
        # Blank lines cost nothing, and a sample may hold no others.
        return np.divide(first, second, out=np.ones_like(first), where=second > 0)

    return Effect(*_resampled(system, other, ratio), is_ratio=True)


def of_sizes(system: int, other: int) -> Effect:
    ratio = system / max(other, 1)
    return Effect(ratio, ratio, ratio, is_ratio=True, is_exact=True)


def _resampled(
    system: Values, other: Values, combine: Callable[[Values, Values], Values]
) -> tuple[float, float, float]:
    """`combine` of the two totals, and its paired bootstrap interval."""
    drawn = np.random.default_rng(1).integers(len(system), size=(_SAMPLES, len(system)))
    drawn[0] = np.arange(len(system))
    combined = combine(system[drawn].sum(axis=1), other[drawn].sum(axis=1))
    low, high = np.percentile(combined[1:], (2.5, 97.5)).tolist()
    return float(combined[0]), low, high
