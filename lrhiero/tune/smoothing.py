"""Och's (2003) smoothed error count: BLEU of the statistics that the lists' softmax expects.

True BLEU is a staircase, whose highest step is mostly luck. This has one broad summit.
"""

import numpy as np
from scipy.optimize import minimize

from lrhiero.tune.problem import Problem, Vector

SHARPNESS = 50.0
"""Scales the scores. A sharper summit is no better on other sentences, and moves with the lists."""

_MATCHES, _NGRAMS = slice(2, 6), slice(6, 10)
_LENGTH_DOUBT = 0.004
"""Rounds off the corner of the brevity penalty, since other text has a slightly other length."""
_LEAST_COUNT = 0.01
_TOLERANCE = 1e-7


class SmoothedBleu:
    """A function of a point's direction alone. `times` says how often each sentence counts."""

    def __init__(
        self, problem: Problem, origin: Vector, sharpness: float, times: Vector | None = None
    ) -> None:
        self._problem, self._sharpness = problem, sharpness
        once = np.ones(len(problem.offsets) - 1)
        self._times = once if times is None else times
        # Longer translations have more variants, and so more than their share of the softmax.
        expected, _ = problem.lists.expect(origin * sharpness / self._norm(origin), once)
        best = problem.lists.totals_of_best(problem.lists.scores(origin))
        self._correction = np.ones(len(best))
        self._correction[0] = (best[0] + _LEAST_COUNT) / (expected[0] + _LEAST_COUNT)

    def logarithm(self, point: Vector) -> tuple[float, Vector]:
        """With its gradient."""
        lists, norm = self._problem.lists, self._norm(point)
        totals, probabilities = lists.expect(point * self._sharpness / norm, self._times)
        value, worth = _log_bleu(self._correction * totals + _LEAST_COUNT)
        worth *= self._correction
        gradient = np.array(lists.expectation_gradient(probabilities, self._times, worth.tolist()))
        gradient -= point * self._problem.prevalence * (gradient * point).sum() / norm**2
        return value, gradient * self._sharpness / norm

    def _norm(self, point: Vector) -> float:
        return float(np.sqrt((self._problem.prevalence * point**2).sum())) or 1.0


def smoothed_gain(problem: Problem, point: Vector) -> float:
    """In BLEU, over the problem's start."""
    smoothed = SmoothedBleu(problem, point, SHARPNESS)
    after, before = (np.exp(smoothed.logarithm(each)[0]) for each in (point, problem.start))
    return float(100 * (after - before))


def climb(
    problem: Problem, start: Vector, sharpness: float, times: Vector | None = None, steps: int = 30
) -> Vector:
    """The summit of smoothed BLEU within the problem's region."""
    smoothed = SmoothedBleu(problem, start, sharpness, times)

    def loss(point: Vector) -> tuple[float, Vector]:
        value, gradient = smoothed.logarithm(point)
        return -value, -gradient

    bounds = np.column_stack([problem.lower, problem.upper])
    options = {"maxiter": steps, "ftol": _TOLERANCE, "maxcor": 30}
    return minimize(loss, start, jac=True, method="L-BFGS-B", bounds=bounds, options=options).x


def _log_bleu(totals: Vector) -> tuple[float, Vector]:
    """With its gradient. The totals are in the order of `native._tuning`."""
    length, reference_length = totals[:2]
    shortfall = (reference_length / length - 1) / _LENGTH_DOUBT
    value = np.log(totals[_MATCHES] / totals[_NGRAMS]).mean()
    value -= _LENGTH_DOUBT * np.logaddexp(0, shortfall)
    bite = (1 + np.tanh(shortfall / 2)) / 2
    of_lengths = [bite * reference_length / length**2, -bite / length]
    return value, np.concatenate([of_lengths, 0.25 / totals[_MATCHES], -0.25 / totals[_NGRAMS]])
