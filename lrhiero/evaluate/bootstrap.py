"""Resampled test sets, as products of a matrix of sentence weights with sentences' statistics."""

from collections.abc import Iterator
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from lrhiero.evaluate.metrics import Statistics

_CELLS_AT_ONCE = 1 << 21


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


def _batch_sizes(samples: int, sentences: int) -> Iterator[int]:
    most = max(1, _CELLS_AT_ONCE // sentences)
    return (min(most, samples - done) for done in range(0, samples, most))
