"""How well each source line of a block goes with the target lines near it.

Evidence is a log likelihood ratio of a translation against any other line, with a row for each
source line and a column for each of `OFFSETS`. It needs no dictionary and knows no language.
"""

import re
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

OFFSETS = np.array([0, *(sign * lines for lines in range(1, 9) for sign in (1, -1))])
"""By how many lines the translation comes later."""

TOKEN = re.compile(r"[\u0e00-\u109f\u1780-\u17ff\u3040-\u9fff\uac00-\ud7af]|\w{1,6}|\S")
"""Characters where a script has no spaces, and elsewhere pieces that keep a word's stem whole."""

Floats = NDArray[np.floating]

_OUTLIERS = 0.05
_LEAST_SPREAD = 0.04
_MEDIAN_OF_NORMAL = 0.675
_MOST_FROM_WORDS = 3.0
_MAX_CHARACTERS = 500
_MAX_WORDS = 3000


class Evidence(NamedTuple):
    values: Floats
    significance: float
    """In standard errors, of the best offset over the whole block."""


def from_lengths(sources: Sequence[str], targets: Sequence[str]) -> Evidence:
    """A long sentence has a long translation (Gale and Church, 1993)."""
    x, y = _log_lengths(sources), _log_lengths(targets)
    partners, is_inside = _partners(len(x))
    misses = np.abs(y[partners] - x[:, None] - np.median(y - x))
    by_chance = max(np.sqrt(x.var() + y.var()), _LEAST_SPREAD)
    spread = np.median(misses, axis=0).min() / _MEDIAN_OF_NORMAL
    spread = min(max(spread, _LEAST_SPREAD), by_chance)
    ratios = by_chance / spread * np.exp(misses**2 * (by_chance**-2 - spread**-2) / 2)
    values = np.log((1 - _OUTLIERS) * ratios + _OUTLIERS) * is_inside
    correlation = (x[:, None] * y[partners]).mean(axis=0).max() / max(x.std() * y.std(), 1e-9)
    return Evidence(values, correlation * np.sqrt(len(x)))


def from_words(sources: Sequence[str], targets: Sequence[str]) -> Evidence:
    """Lines that share words have translations that share words.

    So a line's likeness to all others correlates with that of its translation. The others are
    paired both as they stand and at the line's own offset, since either may be the right way.
    """
    left, right = _likeness(sources), _likeness(targets)
    size = len(left)
    partners, is_inside = _partners(size)
    correlations = np.empty(partners.shape)
    for column, offset in enumerate(OFFSETS):
        rows = right[partners[:, column]]
        ways = (rows, np.roll(rows, -offset, axis=1))
        correlations[:, column] = np.max([np.einsum("ij,ij->i", left, w) for w in ways], axis=0)
    scores = np.log1p(np.maximum(correlations * np.sqrt(size), 0))
    means = scores.mean(axis=0)
    by_chance, spread = np.median(means), max(np.median(scores.std(axis=0)), _LEAST_SPREAD)
    lead = (means.max() - by_chance) / spread
    values = lead * ((scores - by_chance) / spread - lead / 2)
    can_tell = (np.abs(left).sum(axis=1)[:, None] * np.abs(right).sum(axis=1)[partners]) > 0
    values = np.clip(values, -_MOST_FROM_WORDS, _MOST_FROM_WORDS) * (can_tell & is_inside)
    return Evidence(values, lead * np.sqrt(size))


def _partners(size: int) -> tuple[NDArray[np.int64], NDArray[np.bool_]]:
    places = np.arange(size)[:, None] + OFFSETS
    return places % size, (places >= 0) & (places < size)


def _log_lengths(lines: Sequence[str]) -> Floats:
    """Short lines vary more, which the added tenth evens out."""
    lengths = np.fromiter(map(len, lines), float, len(lines))
    logarithms = np.log(lengths + lengths.mean() / 10 + 1)
    return logarithms - logarithms.mean()


def _likeness(lines: Sequence[str]) -> Floats:
    """Of each line to each other, by their rarer words. Rows have mean 0 and length 1."""
    numbers: dict[str, int] = {}
    words = [[numbers.setdefault(word, len(numbers)) for word in _distinct(line)] for line in lines]
    rows = np.repeat(np.arange(len(lines)), list(map(len, words)))
    columns = np.array([word for line in words for word in line], int)
    counts = np.bincount(columns)
    shared = np.argsort(-counts, kind="stable")[: min(_MAX_WORDS, (counts > 1).sum())]
    places = np.full(len(counts), len(shared))
    places[shared] = np.arange(len(shared))
    table = np.zeros((len(lines), len(shared) + 1), np.float32)
    table[rows, places[columns]] = np.log(len(lines) / counts[columns])
    table = _of_length_one(table[:, :-1])
    likeness = table @ table.T
    np.fill_diagonal(likeness, 0)
    # Else long lines, which are like many, would seem to go with each other.
    sums = likeness.sum(axis=1)
    likeness -= np.outer(sums, sums / max(sums.sum(), 1e-9))
    np.fill_diagonal(likeness, 0)
    return _of_length_one(likeness)


def _distinct(line: str) -> dict[str, None]:
    return dict.fromkeys(TOKEN.findall(line[:_MAX_CHARACTERS].lower()))


def _of_length_one(rows: Floats) -> Floats:
    return rows / np.maximum(np.linalg.norm(rows, axis=1, keepdims=True), 1e-9)
