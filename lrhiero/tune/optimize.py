"""One optimisation of the weights on fixed lists."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from lrhiero.config.tuning import TuningSettings
from lrhiero.errors import LrhieroError
from lrhiero.tune.mert import mert, smoothed_mert
from lrhiero.tune.mira import mira
from lrhiero.tune.pool import Entries
from lrhiero.tune.pro import pro
from lrhiero.tune.problem import Problem, Vector
from lrhiero.tune.smoothing import smoothed_gain

Weights = dict[str, float]

_LONGEST_STEP = 2.2
"""In radii."""


class Proposal(NamedTuple):
    weights: Weights
    bleu: float
    """What the lists promise for these weights."""
    bleu_before: float
    """What they give for the weights that the search began with."""
    gain: float = 0.0
    """The difference, in smoothed BLEU if that is on: lucky sentences hardly move it."""
    step: float = 0.0
    """How far the weights moved, as a share of their norm."""


def optimize(
    entries: Entries,
    weights: Mapping[str, float],
    settings: TuningSettings,
    radius: float,
    iteration: int = 1,
    threads: int = 1,
) -> Proposal:
    """Search within `radius` of the weights, which are in the order of the entries' features."""
    problem = Problem(entries, list(weights), np.array(list(weights.values()), float), radius)
    random = np.random.default_rng([settings.seed, iteration])
    point = problem.shortened(_search(problem, settings, random, threads), _LONGEST_STEP)
    tuned = dict(zip(weights, problem.weights_at(point).tolist(), strict=True))
    require_usable(tuned)
    after, before = problem.bleu(point), problem.bleu(problem.start)
    gain = smoothed_gain(problem, point) if settings.smoothing else after - before
    return Proposal(tuned, after, before, gain, problem.distance(point))


def _search(
    problem: Problem, settings: TuningSettings, random: np.random.Generator, threads: int
) -> Vector:
    if problem.dimensions == 0:
        return problem.start
    match settings.optimizer:
        case "mert" if settings.smoothing:
            return smoothed_mert(problem, random, settings.restarts, threads)
        case "mert":
            return mert(problem, random, settings.restarts, threads)
        case "mira":
            return mira(problem, random)
        case "pro":
            return pro(problem, random)


def require_usable(weights: Mapping[str, float]) -> None:
    if broken := [name for name, weight in weights.items() if not np.isfinite(weight)]:
        raise LrhieroError(f"tuning failed: the weight of {', '.join(broken)} is not finite")
    if not any(weights.values()):
        raise LrhieroError(
            "tuning failed: every weight is zero. Check that the references belong to the dev "
            "source, or start from other weights"
        )
