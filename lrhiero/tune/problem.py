"""What the optimisers work on: merged lists in standard units, and the region they may search."""

from collections.abc import Sequence
from copy import copy
from typing import Self

import numpy as np
from numpy.typing import NDArray

from lrhiero.model.features import DECODER_FEATURES
from lrhiero.native._tuning import Lists, bleu
from lrhiero.tune.pool import Entries

Vector = NDArray[np.float64]

_ROUNDING_ERROR = 1e-5
"""A feature that varies by less than this share of its size is constant."""

_SIGN_LIMITS = {name: (each.least, each.most) for name, each in DECODER_FEATURES.items()}
"""Lists never show what a wrong sign here would do, since no decoder has yet sought such output."""


class Problem:
    """Maximise BLEU over the weights of the features that vary within some list.

    Each feature is divided by its usual range within a list, and the starting weights are scaled to
    a norm of 1. A step, a radius or a learning rate then means the same for every feature and
    system. A *point* is a vector of weights in these units.
    """

    def __init__(
        self, entries: Entries, names: Sequence[str], weights: Vector, radius: float
    ) -> None:
        self.offsets = np.append(entries.list_starts(), len(entries.sentence)).astype(np.int64)
        self.statistics = entries.statistics
        self._weights = weights

        features = np.ascontiguousarray(entries.features.T)
        ranges = _ranges_within_lists(features, self.offsets[:-1])
        self._varies = ranges.any(axis=1)
        features, ranges = features[self._varies], ranges[self._varies]
        self._units = ranges.sum(axis=1) / np.count_nonzero(ranges, axis=1)

        # Differences from each list's first entry are small, so single precision holds them well.
        features -= np.repeat(features[:, self.offsets[:-1]], np.diff(self.offsets), axis=1)
        features /= self._units[:, np.newaxis].astype(np.float32)
        self.features = features
        """A row for each feature that varies."""
        self.lists = Lists(self.offsets, self.features, self.statistics)

        self.prevalence = np.count_nonzero(ranges, axis=1) / ranges.shape[1]
        """The share of the lists in which each feature varies."""
        limits = np.array([_SIGN_LIMITS.get(name, (-np.inf, np.inf)) for name in names])
        least, most = limits[self._varies].T
        self.start = np.clip(self.normalized(weights[self._varies] * self._units), least, most)
        self._radius = radius
        self.lower = np.maximum(self.start - radius, least)
        self.upper = np.minimum(self.start + radius, most)

    @property
    def dimensions(self) -> int:
        return len(self.start)

    def normalized(self, point: Vector) -> Vector:
        norm = self._norm(point)
        return point / norm if norm > 0 else point

    def near(self, point: Vector, radius: float) -> Self:
        """A small part of the region, with only the entries that are ever the best in it."""
        scores, sizes = self.lists.scores(point), np.diff(self.offsets)
        starts = self.offsets[:-1]
        behind = np.repeat(np.maximum.reduceat(scores, starts), sizes) - scores
        tops = np.flatnonzero(behind == 0)
        best = tops[np.searchsorted(tops, starts)]
        reach = sum(np.abs(row - np.repeat(row[best], sizes)) for row in self.features)
        contenders = np.flatnonzero(behind <= radius * reach)

        part = copy(self)
        part.offsets = np.searchsorted(contenders, self.offsets).astype(np.int64)
        part.features = self.features.take(contenders, axis=1)
        part.statistics = self.statistics[contenders]
        part.lists = Lists(part.offsets, part.features, part.statistics)
        part.start = point
        part.lower = np.maximum(point - radius, self.lower)
        part.upper = np.minimum(point + radius, self.upper)
        return part

    def distance(self, point: Vector) -> float:
        """From the start, as a share of the weights' norm."""
        return self._norm(self.normalized(point) - self.normalized(self.start))

    def shortened(self, point: Vector, radii: float) -> Vector:
        """On the way to `point`, where all weights together have moved by at most so many radii.

        When all move at once, the limits on each allow weights that decode to nonsense.
        """
        length, longest = self.distance(point), radii * self._radius
        if length <= longest:
            return point
        start = self.normalized(self.start)
        nearer = start + (self.normalized(point) - start) * (longest / length)
        return np.clip(nearer, self.lower, self.upper)

    def _norm(self, point: Vector) -> float:
        """Features count as often as they vary, lest a rare, heavy penalty dwarf the others."""
        return float((np.abs(point) * self.prevalence).sum())

    def bleu(self, point: Vector) -> float:
        return bleu(self.lists.totals_of_best(self.lists.scores(point)))

    def weights_at(self, point: Vector) -> Vector:
        """Weights for all features, with the L1 norm that they had. Constant ones keep theirs."""
        weights, tuned = self._weights.copy(), point / self._units
        if tuned.any():
            tuned *= (np.abs(weights[self._varies]).sum() or 1) / np.abs(tuned).sum()
        weights[self._varies] = tuned
        return weights


def _ranges_within_lists(features: NDArray[np.float32], starts: NDArray[np.int64]) -> Vector:
    highest = np.maximum.reduceat(features, starts, axis=1).astype(np.float64)
    ranges = highest - np.minimum.reduceat(features, starts, axis=1)
    return np.where(ranges > _ROUNDING_ERROR * np.abs(highest), ranges, 0)
