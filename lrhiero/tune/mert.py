"""Minimum error rate training (Och, 2003): exact line searches from several starting points."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from lrhiero.parallel import ordered_map
from lrhiero.tune.problem import Problem, Vector
from lrhiero.tune.smoothing import SHARPNESS, climb

_NEIGHBOURHOOD = 0.02
_RANDOM_DIRECTIONS = 6
_SURVIVING_SHARE = 1 / 3
_FINALISTS = 2
_MAX_SWEEPS = 12
_NEGLIGIBLE_GAIN = 0.01
_MARGIN = 0.01
"""How far a step goes into a wide plateau. Beyond that the lists offer no evidence."""


class Direction(NamedTuple):
    vector: Vector
    slopes: NDArray[np.float32]
    """How fast the score of each entry grows along the vector."""


@dataclass(frozen=True)
class Climber:
    point: Vector
    bleu: float
    settled: bool = False


def smoothed_mert(
    problem: Problem, random: np.random.Generator, restarts: int, threads: int = 1
) -> Vector:
    """The mean of line searches that start round the summit of the smoothed error count.

    The best of them would gain BLEU on these lists alone, and change with the seed.
    """
    # A blunter summit is found first, so that the last depends less on where the search began.
    summit = climb(problem, climb(problem, problem.start, SHARPNESS / 2), SHARPNESS)
    near = problem.near(summit, _NEIGHBOURHOOD)
    axes = _axes(near)
    orders = [[axes[at] for at in random.permutation(len(axes))] for _ in range(restarts + 1)]
    tasks = zip(orders, _climbers(near, random, restarts), strict=True)
    climbers = ordered_map(lambda task: _sweep(near, *task), tasks, threads)
    return np.mean([climber.point for climber in climbers], axis=0)


def mert(problem: Problem, random: np.random.Generator, restarts: int, threads: int = 1) -> Vector:
    """The highest point that line searches find.

    The restarts race. After each sweep over the directions only the best third go on, because a
    start that is well behind seldom catches up, and the sweeps are nearly all of the cost.
    """
    climbers, axes = _climbers(problem, random, restarts), _axes(problem)
    for sweeps_done in range(_MAX_SWEEPS):
        directions = [axes[axis] for axis in random.permutation(len(axes))]
        if sweeps_done:
            directions += [_random_direction(problem, random) for _ in range(_RANDOM_DIRECTIONS)]
        climbers = list(ordered_map(partial(_sweep, problem, directions), climbers, threads))
        climbers.sort(key=lambda climber: -climber.bleu)
        del climbers[max(_FINALISTS, round(len(climbers) * _SURVIVING_SHARE)) :]
        if all(climber.settled for climber in climbers):
            break
    return climbers[0].point


def _climbers(problem: Problem, random: np.random.Generator, restarts: int) -> list[Climber]:
    starts = random.uniform(problem.lower, problem.upper, (restarts, problem.dimensions))
    return [Climber(point, problem.bleu(point)) for point in (problem.start, *starts)]


def _axes(problem: Problem) -> list[Direction]:
    return list(map(Direction, np.eye(problem.dimensions), problem.features))


def _random_direction(problem: Problem, random: np.random.Generator) -> Direction:
    vector = random.normal(size=problem.dimensions)
    return direction_along(problem, vector)


def direction_along(problem: Problem, vector: Vector) -> Direction:
    unit = vector / np.sqrt((vector**2).sum())
    return Direction(unit, problem.lists.scores(unit))


def _sweep(problem: Problem, directions: Sequence[Direction], climber: Climber) -> Climber:
    """One line search in each direction."""
    if climber.settled:
        return climber
    point, bleu = climber.point, climber.bleu
    scores = problem.lists.scores(point)
    for direction in directions:
        step, bleu_there = best_step(problem, point, scores, direction)
        if bleu_there > bleu:
            point, bleu = point + step * direction.vector, bleu_there
            scores += np.float32(step) * direction.slopes
    return Climber(point, bleu, settled=bleu - climber.bleu < _NEGLIGIBLE_GAIN)


def best_step(
    problem: Problem, point: Vector, scores: NDArray[np.float32], direction: Direction
) -> tuple[float, float]:
    """The best step that stays in the problem's region, and the BLEU there."""
    moves = direction.vector != 0
    to_limits = (np.stack([problem.lower, problem.upper]) - point)[:, moves] / direction.vector[
        moves
    ]
    low, high = to_limits.min(axis=0).max(), to_limits.max(axis=0).min()
    if not low < high:
        return 0, -np.inf
    low, high, bleu = problem.lists.line_search(scores, direction.slopes, low, high)
    margin = min(_MARGIN, (high - low) / 2)
    return min(max(0, low + margin), high - margin), bleu
