"""K-best batch MIRA (Cherry and Foster, 2012), with hope and fear translations."""

import numpy as np

from lrhiero.tune.problem import Problem, Vector

_EPOCHS = 20
_MAX_STEP = 0.01
_DECAY = 0.999
_FAIR_LENGTH = 0.9
_SHORT_STEP = 1.5
_SCALE = 40.0
"""MIRA weighs scores against BLEU gains, so unlike the others it depends on the weights' norm.
With a small one, hope and fear lie far from the best entry, and it settles well below the top."""


def mira(problem: Problem, random: np.random.Generator) -> Vector:
    """The average of all weights so far, after the epoch where it has the best BLEU.

    Where that is unsafe or gains nothing, a shorter step towards one of the averages.
    """
    weights = (_SCALE * problem.start).tolist()
    lower, upper = _SCALE * problem.lower, _SCALE * problem.upper
    background = problem.lists.totals_of_best(problem.lists.scores(problem.start))
    # The lists of short output show only that longer is better, and not where that ends.
    length, reference_length, *_ = background
    is_short = length < _FAIR_LENGTH * reference_length
    means, averages = [], []
    for _ in range(_EPOCHS):
        order = random.permutation(len(problem.offsets) - 1)
        mean, weights, background = problem.lists.mira_epoch(
            weights, background, order, lower, upper, _SCALE * _MAX_STEP, _DECAY
        )
        means.append(mean)
        averages.append(np.mean(means, axis=0) / _SCALE)
    best = max(averages, key=problem.bleu)
    if is_short or problem.bleu(best) <= problem.bleu(problem.start):
        return max((problem.shortened(each, _SHORT_STEP) for each in averages), key=problem.bleu)
    return best
