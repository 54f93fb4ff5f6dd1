"""The weights that tuning might as well have found, which tell how much of a score is its luck."""

import numpy as np

from lrhiero.tune.optimize import Weights
from lrhiero.tune.pool import Entries
from lrhiero.tune.problem import Problem
from lrhiero.tune.smoothing import SHARPNESS, climb

_SAMPLES = 16
_RADIUS = 0.08
_STEPS = 12


def resampled_weights(lists: Entries, weights: Weights) -> list[Weights]:
    """The summits of smoothed BLEU near `weights`, for bootstrap samples of the dev sentences."""
    problem = Problem(lists, list(weights), np.array(list(weights.values()), float), _RADIUS)
    if problem.dimensions == 0:
        return [weights] * _SAMPLES
    sentences = len(problem.offsets) - 1
    chances = np.full(sentences, 1 / sentences)
    # Every system gets the same samples, so that luck which two share cancels between them.
    samples = np.random.default_rng(0).multinomial(sentences, chances, _SAMPLES).astype(float)
    summits = (climb(problem, problem.start, SHARPNESS, times, _STEPS) for times in samples)
    return [dict(zip(weights, problem.weights_at(x).tolist(), strict=True)) for x in summits]
