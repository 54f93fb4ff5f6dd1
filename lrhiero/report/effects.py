"""How much one system differs from another, and how sure that is."""

import math
from collections.abc import Callable, Hashable, Mapping
from dataclasses import dataclass, field, replace
from typing import Self, TypeVar

from scipy.special import bdtr, betaincinv, gammaincinv

from lrhiero.evaluate.chance import Chance, Estimate, Values, Variance, chance_between
from lrhiero.report.blocks import Bounds

SIGNIFICANCE_LEVEL = 0.05

LOAD_DEVIATION = 0.1
"""How far the machine's load is taken to move the logarithm of a run's CPU time."""

_Key = TypeVar("_Key", bound=Hashable)


@dataclass(frozen=True)
class Effect:
    """A difference or a ratio. Its interval excludes no change exactly when `p` is below 0.05."""

    value: float
    low: float
    high: float
    is_ratio: bool = False
    p: float | None = None
    """None for what is not tested: exact counts, and times."""
    is_exact: bool = False
    """Whether it is the same for any choice of sentences."""
    p_uncorrected: float | None = None
    level: float = SIGNIFICANCE_LEVEL
    """How often the interval misses. It is lower for one of several comparisons."""
    covers_tuning: bool = True
    chance: Chance | None = None
    interval_at: Callable[[float], Bounds] | None = field(default=None, compare=False, repr=False)

    @property
    def direction(self) -> int:
        """1 for significantly more, -1 for significantly less, and otherwise 0."""
        if self.p is None or self.p >= SIGNIFICANCE_LEVEL:
            return 0
        return 1 if self.value > self.is_ratio else -1

    @property
    def detectable(self) -> float | None:
        """The least true difference that this test would find four times in five."""
        return self.chance.detectable(self.level) if self.chance and not self.is_ratio else None

    def at_level(self, level: float) -> Self:
        low, high = self.interval_at(level) if self.interval_at else (self.low, self.high)
        return replace(self, low=low, high=high, level=level)


def corrected(effects: Mapping[_Key, Effect]) -> dict[_Key, Effect]:
    """Holm's correction for the number of comparisons, of intervals as well as of p-values."""
    tested = {key: effect.p for key, effect in effects.items() if effect.p is not None}
    done, p, level = dict(effects), 0.0, SIGNIFICANCE_LEVEL
    for rank, key in enumerate(sorted(tested, key=tested.__getitem__)):
        remaining = len(tested) - rank
        if p < SIGNIFICANCE_LEVEL:  # The level stays that of the step at which the procedure ends.
            level = SIGNIFICANCE_LEVEL / remaining
        p = max(p, min(1.0, remaining * tested[key]))
        done[key] = replace(effects[key].at_level(level), p=p)
    return done


def of_estimates(system: Estimate, other: Estimate, of_logarithms: bool = False) -> Effect:
    """A difference, or the ratio of figures whose logarithms were estimated."""
    return _of_chance(system.value - other.value, chance_between(system, other), of_logarithms)


def of_times(system: Estimate, other: Estimate) -> Effect:
    """A ratio from logarithms. No sample of sentences shows the load, so there is no test."""
    chance = chance_between(system, other)
    load = LOAD_DEVIATION**2 * sum(1 / len(each.models) for each in (system, other))
    # The spread between runs holds the load too.
    chance = replace(chance, seed=max(chance.seed, Variance(load), key=lambda v: v.value))
    effect = _of_chance(system.value - other.value, chance, True)
    return replace(effect, p=None, p_uncorrected=None, covers_tuning=True)


def of_events(system: Values, other: Values, scale: float = 1.0, is_ratio: bool = False) -> Effect:
    """The change in the number of sentences for which something holds, by the exact sign test."""
    gained, lost = int((system > other).sum()), int((system < other).sum())
    p = min(1.0, 2 * float(bdtr(min(gained, lost), gained + lost, 0.5)))

    def change(difference: float) -> float:
        if is_ratio:
            return max(0.0, 1 + difference / max(1.0, float(other.sum())))
        return scale * difference

    def interval_at(level: float) -> Bounds:
        return change(_least_lead(gained, lost, level)), change(-_least_lead(lost, gained, level))

    return _tested(change(gained - lost), interval_at, p, is_ratio)


def of_sizes(system: int, other: int) -> Effect:
    ratio = system / max(other, 1)
    return Effect(ratio, ratio, ratio, is_ratio=True, is_exact=True)


def _of_chance(difference: float, chance: Chance, of_logarithms: bool) -> Effect:
    change: Callable[[float], float] = _ratio if of_logarithms else float

    def interval_at(level: float) -> Bounds:
        margin = chance.margin(level)
        return change(difference - margin), change(difference + margin)

    effect = _tested(change(difference), interval_at, chance.p_value(difference), of_logarithms)
    return replace(effect, chance=chance, covers_tuning=chance.covers_tuning)


def _ratio(logarithm: float) -> float:
    # With one degree of freedom, a margin can be thousands of standard errors.
    return math.exp(min(20.0, max(-20.0, logarithm)))


def _tested(
    value: float, interval_at: Callable[[float], Bounds], p: float, is_ratio: bool
) -> Effect:
    low, high = interval_at(SIGNIFICANCE_LEVEL)
    return Effect(value, low, high, is_ratio, p, p_uncorrected=p, interval_at=interval_at)


def _least_lead(ahead: int, behind: int, level: float) -> float:
    """The lower limit of the difference between two counts, from the Poisson limits of each.

    That is Zou and Donner's method. Where it falls on the other side of 0 than the sign test does,
    the test's own limit stands.
    """
    fewest = float(gammaincinv(ahead, level / 2)) if ahead else 0.0
    most = float(gammaincinv(behind + 1, 1 - level / 2))
    limit = ahead - behind - math.hypot(ahead - fewest, most - behind)
    share = float(betaincinv(ahead, behind + 1, level / 2)) if ahead else 0.0
    by_test = (ahead + behind) * (2 * share - 1)
    return limit if (limit > 0) == (by_test > 0) else by_test
