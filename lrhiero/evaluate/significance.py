"""Chance in the choice of sentences, after MultEval (Clark, Dyer, Lavie and Smith, 2011).

`chance.py` adds the chance in tuning.

A system is given as the scores of its tuning runs on one test set, and its score is their mean.
Resampled corpora are products of a matrix of sentence weights with the sentences' statistics.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from lrhiero.evaluate.metrics import Score, Statistics, aggregate

_CELLS_AT_ONCE = 1 << 21
_INTERVAL = (2.5, 97.5)
_ROUNDING_ERROR = 1e-9


@dataclass(frozen=True)
class Summary:
    mean: float
    run_deviation: float | None
    """The standard deviation over tuning runs, if there are several."""
    test_deviation: float
    """The bootstrap's standard deviation over choices of test sentences, averaged over runs."""
    low: float
    high: float
    """With `low`, the 95% bootstrap interval of the mean."""


def summarize(runs: Sequence[Score], samples: int = 1000, seed: int = 1) -> Summary:
    values = [run.value for run in runs]
    resampled = _bootstrap(runs, samples, seed)
    low, high = np.percentile(resampled.mean(axis=1), _INTERVAL).tolist()
    return Summary(
        mean=float(np.mean(values)),
        run_deviation=float(np.std(values, ddof=1)) if len(runs) > 1 else None,
        test_deviation=float(resampled.std(axis=0, ddof=1).mean()),
        low=low,
        high=high,
    )


def difference_interval(
    system: Sequence[Score], baseline: Sequence[Score], samples: int = 1000, seed: int = 1
) -> tuple[float, float]:
    """The 95% paired bootstrap interval of the system's mean minus the baseline's."""
    resampled = _bootstrap([*system, *baseline], samples, seed)
    low, high = np.percentile(_difference(resampled, len(system)), _INTERVAL).tolist()
    return low, high


def p_value(
    system: Sequence[Score], baseline: Sequence[Score], samples: int = 10_000, seed: int = 1
) -> float:
    """Two-sided approximate randomisation of the difference between the means.

    Each sample swaps the systems' outputs for a random half of the sentences, run with run. All
    runs of a sentence swap together: they are alike, and swapping them apart would count the same
    evidence once for each run. A system with fewer runs has them repeated in turn.
    """
    pairs = np.lcm(len(system), len(baseline))
    both = _stack([*system, *baseline])
    ours = both[:, np.arange(pairs) % len(system)]
    theirs = both[:, len(system) + np.arange(pairs) % len(baseline)]
    totals = np.concatenate([ours, theirs], axis=1).sum(axis=0)
    exchange = theirs - ours
    metric, sentences = system[0].metric, len(both)
    observed = abs(_difference(aggregate(metric, totals), pairs))

    random, as_extreme = np.random.default_rng(seed), 0
    for size in _batch_sizes(samples, sentences):
        swapped = random.integers(2, size=(size, sentences), dtype=np.bool_)
        moved = np.tensordot(swapped.astype(np.float64), exchange, axes=1)
        scores = aggregate(metric, totals + np.concatenate([moved, -moved], axis=1))
        as_extreme += int((abs(_difference(scores, pairs)) >= observed - _ROUNDING_ERROR).sum())
    return (as_extreme + 1) / (samples + 1)


def resampled_totals(statistics: Statistics, samples: int, seed: int = 1) -> Statistics:
    """The sum of the sentences' statistics on each bootstrap sample."""
    draws = _draws(len(statistics), samples, seed)
    return np.concatenate(
        [np.tensordot(times.astype(np.float64), statistics, 1) for times in draws]
    )


@lru_cache(maxsize=8)
def _draws(sentences: int, samples: int, seed: int) -> list[NDArray[np.uint8]]:
    """How often each sample has each sentence, in batches."""
    random, batches = np.random.default_rng(seed), []
    for size in _batch_sizes(samples, sentences):
        drawn = random.integers(sentences, size=(size, sentences))
        cells = drawn + sentences * np.arange(size)[:, np.newaxis]
        times = np.bincount(cells.ravel(), minlength=cells.size).reshape(cells.shape)
        batches.append(times.astype(np.uint8))
    return batches


def _bootstrap(runs: Sequence[Score], samples: int, seed: int) -> NDArray[np.float64]:
    """A row for each resampled test set, with the score of each run on it."""
    return aggregate(runs[0].metric, resampled_totals(_stack(runs), samples, seed))


def _stack(runs: Sequence[Score]) -> Statistics:
    """Statistics by sentence, then run."""
    if len({(run.metric, run.statistics.shape) for run in runs}) != 1:
        raise ValueError("expected scores by one metric on one test set")
    return np.stack([run.statistics for run in runs], axis=1)


def _difference(scores: NDArray[np.float64], first: int) -> NDArray[np.float64]:
    """The mean of the first runs along the last axis, minus that of the others."""
    return scores[..., :first].mean(axis=-1) - scores[..., first:].mean(axis=-1)


def _batch_sizes(samples: int, sentences: int) -> Iterator[int]:
    most = max(1, _CELLS_AT_ONCE // sentences)
    return (min(most, samples - done) for done in range(0, samples, most))
