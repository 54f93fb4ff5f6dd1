"""Word translation probabilities, and each word's factor in the lexical weights."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

_NULL = 0
"""The partner of an unaligned word. Words are stored one above their ids."""


@dataclass(frozen=True)
class AlignedWords:
    """Running text as word ids, with links as indices into it."""

    source: NDArray[np.int32]
    target: NDArray[np.int32]
    link_sources: NDArray[np.int64]
    link_targets: NDArray[np.int64]

    def events(self) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
        """Source and target indices of all links, with -1 opposite each unaligned word."""
        lone_sources = _unaligned(self.link_sources, len(self.source))
        lone_targets = _unaligned(self.link_targets, len(self.target))
        return (
            np.concatenate([self.link_sources, lone_sources, np.full_like(lone_targets, -1)]),
            np.concatenate([self.link_targets, np.full_like(lone_sources, -1), lone_targets]),
        )

    def pair_keys(
        self, sources: NDArray[np.int64], targets: NDArray[np.int64]
    ) -> NDArray[np.int64]:
        source_words = np.append(self.source.astype(np.int64) + 1, _NULL)[sources]
        target_words = np.append(self.target.astype(np.int64) + 1, _NULL)[targets]
        return source_words << 32 | target_words


class Lexicon:
    """Counts of linked word pairs. Memory grows with the distinct pairs, not with the corpus."""

    def __init__(self) -> None:
        self._keys = np.empty(0, np.int64)
        self._counts: NDArray[np.number] = np.empty(0, np.float64)

    def count(self, text: AlignedWords) -> None:
        keys, counts = np.unique(text.pair_keys(*text.events()), return_counts=True)
        self._keys, rows = np.unique(np.concatenate([self._keys, keys]), return_inverse=True)
        self._counts = np.bincount(rows, np.concatenate([self._counts, counts]))

    def log_weights(self, text: AlignedWords) -> tuple[NDArray[np.float32], NDArray[np.float32]]:
        """For each source and each target word, its mean probability given its partners."""
        sources, targets = text.events()
        keys, key_of_event = np.unique(text.pair_keys(sources, targets), return_inverse=True)
        rows = np.searchsorted(self._keys, keys)

        def side(words: NDArray[np.int64], given: NDArray[np.int64]) -> NDArray[np.float32]:
            probabilities = self._counts[rows] / np.bincount(given, self._counts)[given[rows]]
            total = np.bincount(words + 1, probabilities[key_of_event])[1:]
            return np.log(total / np.bincount(words + 1)[1:]).astype(np.float32)

        return side(sources, self._keys & 0xFFFFFFFF), side(targets, self._keys >> 32)


def _unaligned(linked: NDArray[np.int64], words: int) -> NDArray[np.int64]:
    return np.flatnonzero(np.bincount(linked, minlength=words) == 0)
