"""Pairwise ranking optimisation (Hopkins and May, 2011).

Products go through `einsum`, which unlike BLAS sums in the same order on any number of threads.
"""

import numpy as np
from numpy.typing import NDArray

from lrhiero.native._tuning import bleu_of_rows
from lrhiero.tune.mert import best_step, direction_along
from lrhiero.tune.problem import Problem, Vector

_SAMPLED_PAIRS = 5000
_KEPT_PAIRS = 50
_MIN_DIFFERENCE = 5.0
_RIDGE = 1.0
_MAX_NEWTON_STEPS = 30

_SMOOTHING = np.array([0, 1, 0, 1, 1, 1, 0, 1, 1, 1], dtype=np.float32)
"""BLEU+1, with a word added to the reference so as not to favour short output."""


def pro(problem: Problem, random: np.random.Generator) -> Vector:
    better, worse = sample_pairs(problem, random)
    differences = (problem.features[:, better] - problem.features[:, worse]).astype(np.float64)
    ranker = problem.normalized(logistic_regression(differences))
    if np.allclose(ranker, problem.start) or not ranker.any():
        return problem.start
    # The paper goes a tenth of the way each time; a line search saves most of those iterations.
    direction = direction_along(problem, ranker - problem.start)
    step, _ = best_step(problem, problem.start, problem.lists.scores(problem.start), direction)
    return problem.start + step * direction.vector


def sample_pairs(problem: Problem, random: np.random.Generator) -> NDArray[np.int64]:
    """The better and the worse entry of the pairs that differ most, of a sample from each list."""
    gain = bleu_of_rows(problem.statistics + _SMOOTHING)
    kept = []
    for begin, end in zip(problem.offsets[:-1], problem.offsets[1:], strict=True):
        pairs = random.integers(begin, end, (2, _SAMPLED_PAIRS))
        difference = gain[pairs[0]] - gain[pairs[1]]
        clear = np.flatnonzero(np.abs(difference) > _MIN_DIFFERENCE)
        widest = clear[np.argsort(-np.abs(difference[clear]), kind="stable")[:_KEPT_PAIRS]]
        kept.append(np.where(difference[widest] > 0, pairs[:, widest], pairs[::-1, widest]))
    return np.concatenate(kept, axis=1)


def logistic_regression(examples: Vector) -> Vector:
    """Weights that give each column a positive score, by Newton's method with a ridge penalty."""
    weights = np.zeros(len(examples))
    for _ in range(_MAX_NEWTON_STEPS):
        error = 0.5 - 0.5 * np.tanh(np.einsum("f,fn->n", weights, examples) / 2)
        gradient = np.einsum("fn,n->f", examples, error) - _RIDGE * weights
        hessian = np.einsum("fn,gn->fg", examples * (error * (1 - error)), examples)
        step = np.linalg.solve(hessian + _RIDGE * np.eye(len(weights)), gradient)
        weights += step
        if np.abs(step).max() < 1e-6:
            break
    return weights
