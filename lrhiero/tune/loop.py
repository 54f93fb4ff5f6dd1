"""The outer loop of tuning: decode, merge the lists, optimise, until nothing is left to gain."""

import logging
from collections.abc import Callable, Iterable
from dataclasses import replace
from time import process_time
from typing import NamedTuple

from lrhiero.config.tuning import TuningSettings
from lrhiero.decode.results import NBestList
from lrhiero.progress import part, skip
from lrhiero.tune.checkpoints import Checkpoints
from lrhiero.tune.history import Iteration, best_of
from lrhiero.tune.optimize import Weights, optimize, require_usable
from lrhiero.tune.pool import Entries, Pool, References, entries_of

logger = logging.getLogger(__name__)

Decode = Callable[[Weights], Iterable[NBestList]]
"""Gives a list for each dev sentence, with features in the order of the weights."""

_FIRST_RADIUS, _MAX_RADIUS, _GROWTH = 0.1, 0.15, 1.5
_SETBACK = 0.0175
"""The share of the best BLEU so far that a step may lose by chance."""
_SMALL_STEP = 0.05


class Tuning(NamedTuple):
    iterations: list[Iteration]
    """With those of an earlier, unfinished run. The result is the best."""
    lists: Entries


def tune(
    decode: Decode,
    references: References,
    weights: Weights,
    settings: TuningSettings,
    checkpoints: Checkpoints,
    threads: int = 1,
) -> Tuning:
    pool, history = Pool(), []
    for iteration, new_entries in checkpoints.load():
        logger.info("iteration %d is already done", iteration.iteration)
        history.append(iteration)
        pool.add(new_entries)
    skip(len(history) / settings.max_iterations)

    upcoming = history[-1].next_weights if history else weights
    while upcoming is not None:
        number, most = len(history) + 1, settings.max_iterations
        with part(1 / most, f"iteration {number} of at most {most}"):
            iteration, new_entries = _decode(decode, upcoming, references, pool, number)
            logger.info(
                "iteration %d: dev BLEU %.2f, %d new entries",
                iteration.iteration,
                iteration.dev_bleu,
                iteration.new_entries,
            )
            history.append(_plan_next([*history, iteration], pool, settings, threads))
        checkpoints.save(history[-1], new_entries)
        upcoming = history[-1].next_weights
    require_usable(best_of(history).weights)
    return Tuning(history, pool.merged())


def _decode(
    decode: Decode, weights: Weights, references: References, pool: Pool, number: int
) -> tuple[Iteration, Entries]:
    started = process_time()
    entries = entries_of(enumerate(decode(weights)), references)
    new = pool.add(entries)
    seconds = process_time() - started
    dev_bleu = entries.first_best_bleu()
    return Iteration(number, weights, dev_bleu, len(new.sentence), len(pool), seconds), new


def _plan_next(
    history: list[Iteration], pool: Pool, settings: TuningSettings, threads: int
) -> Iteration:
    """The latest iteration, completed with the next weights or with a reason to stop."""
    latest = history[-1]
    if reason := _reason_to_stop(history, settings):
        return replace(latest, stopped=reason)
    started = process_time()
    centre = best_of(history) if _is_setback(history) else latest
    radius = trusted_radius(history)
    proposal = optimize(pool.merged(), centre.weights, settings, radius, latest.iteration, threads)
    latest = replace(
        latest,
        optimize_seconds=process_time() - started,
        promised_gain=proposal.gain,
        step=proposal.step,
    )
    # One quiet step proves little: the optimiser may only have been unlucky.
    earlier = history[:-1]
    was_quiet = bool(earlier) and _is_quiet(earlier, settings)
    if proposal.step == 0 or (was_quiet and _is_quiet([*earlier, latest], settings)):
        return replace(latest, stopped="the weights have settled")
    return replace(latest, promised_bleu=proposal.bleu, next_weights=proposal.weights)


def trusted_radius(history: list[Iteration]) -> float:
    """Widened by each step that gains, narrowed by one that doesn't, and halved by a setback."""
    radius = _FIRST_RADIUS
    for done in range(2, len(history) + 1):
        so_far = history[:done]
        if best_of(so_far) is so_far[-1]:
            radius = min(_MAX_RADIUS, radius * _GROWTH)
        else:
            radius /= 2 if _is_setback(so_far) else _GROWTH
    return radius


def _is_setback(history: list[Iteration]) -> bool:
    return history[-1].dev_bleu < (1 - _SETBACK) * best_of(history).dev_bleu


def _is_quiet(history: list[Iteration], settings: TuningSettings) -> bool:
    """While decoding still gains, the lists may promise nothing only for want of entries."""
    *earlier, latest = history
    assert latest.step is not None and latest.promised_gain is not None
    gained = latest.dev_bleu - best_of(earlier).dev_bleu if earlier else 0.0
    return latest.step < _SMALL_STEP or max(gained, latest.promised_gain) <= settings.min_gain


def _reason_to_stop(history: list[Iteration], settings: TuningSettings) -> str | None:
    if history[-1].new_entries == 0:
        return "no new entries"
    if len(history) >= settings.max_iterations:
        return "max_iterations reached"
    return None
