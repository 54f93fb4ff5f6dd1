"""Stretches in which the two sides are out of step, found as the likeliest path of offsets."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from lrhiero.corpus.checking.pairing import OFFSETS, Floats, from_lengths, from_words

_IN_STEP, _UNRELATED = 0, len(OFFSETS)
"""States of the path, beside one for each further offset."""

_SWITCH = 10.0
"""What a change of offset costs, as a log probability."""
_LEAST_GAIN = 12.0
_FEWEST_LINES = 6
_LONG = 40
"""Real corpora have shorter slips, which their sentence aligner left."""
_LONG_UNRELATED = 100
_SIGNIFICANT = 4.0
_SENTENCE_BYTES = 25
_ENOUGH_SLIPS = 3
_ENOUGH_UNRELATED = 2000


@dataclass
class Slip:
    first: int
    last: int
    state: int
    gain: float
    """The evidence for it, over that for lines in step."""
    source: str
    """The text of its first source line."""

    @property
    def offset(self) -> int | None:
        """By how many lines translations come later. None if they are nowhere near."""
        return None if self.state == _UNRELATED else int(OFFSETS[self.state])

    @property
    def lines(self) -> int:
        return self.last - self.first + 1


class SlipFinder:
    """Takes a text block by block, and holds none of it."""

    def __init__(self) -> None:
        self._ended: list[Slip] = []
        self._current = Slip(1, 0, _IN_STEP, 0, "")
        self.lines = 0
        """How far it has looked. It stops when there is enough to tell."""

    def add(self, sources: Sequence[str], targets: Sequence[str]) -> None:
        is_lost = self._current.offset is None and self._current.lines > _ENOUGH_UNRELATED
        if len(sources) < _FEWEST_LINES or len(self._ended) >= _ENOUGH_SLIPS or is_lost:
            return
        evidence, path = self._judge(sources, targets)
        gains = evidence[np.arange(len(path)), path] - evidence[:, _IN_STEP]
        edges = [0, *(np.flatnonzero(np.diff(path)) + 1).tolist(), len(path)]
        for start, stop in pairwise(edges):
            if (state := int(path[start])) != self._current.state:
                if _is_clear(self._current, self.lines + len(path)):
                    self._ended.append(self._current)
                self._current = Slip(self.lines + start + 1, 0, state, 0, sources[start])
            self._current.last = self.lines + stop
            self._current.gain += float(gains[start:stop].sum())
        self.lines += len(path)

    def slips(self) -> list[Slip]:
        found = (slip for slip in (*self._ended, self._current) if _is_clear(slip, self.lines))
        return list(found)[:_ENOUGH_SLIPS]

    def _judge(
        self, sources: Sequence[str], targets: Sequence[str]
    ) -> tuple[Floats, NDArray[np.int64]]:
        state = self._current.state
        lengths = from_lengths(sources, targets)
        # Words take twenty times as long as lengths, which settle most blocks of a large corpus.
        if self.lines and state != _UNRELATED and _holds_throughout(lengths.values, state):
            return lengths.values, np.full(len(sources), state)
        words = from_words(sources, targets)
        is_unrelated = max(lengths.significance, words.significance) < _SIGNIFICANT
        of_none = 1.0 if is_unrelated and _are_sentences(sources) else -0.1
        evidence = np.column_stack([lengths.values + words.values, np.full(len(sources), of_none)])
        return evidence, _best_path(evidence, state)


def _is_clear(slip: Slip, lines: int) -> bool:
    if slip.offset is None:
        return slip.lines >= _LONG_UNRELATED and slip.gain >= slip.lines / 2
    is_long = slip.lines >= max(_FEWEST_LINES, 3 * abs(slip.offset), min(_LONG, lines // 10))
    return slip.state != _IN_STEP and is_long and slip.gain >= max(_LEAST_GAIN, slip.lines / 4)


def _are_sentences(lines: Sequence[str]) -> bool:
    """In a list of terms, neither lengths nor words show which go together."""
    long = {line for line in lines if len(line.encode(errors="replace")) >= _SENTENCE_BYTES}
    return 2 * len(long) > max(len(lines), _LONG_UNRELATED)


def _holds_throughout(evidence: Floats, state: int) -> bool:
    own = evidence[:, [state]]
    sums = np.cumsum(np.column_stack([evidence, np.zeros(len(own))]) - own, axis=0)
    best_stretch = (sums - np.minimum(np.minimum.accumulate(sums), 0)).max()
    return bool(own.mean() > 0.2 and best_stretch < _SWITCH)


def _best_path(evidence: Floats, start: int) -> NDArray[np.int64]:
    """By Viterbi's algorithm."""
    states = np.arange(evidence.shape[1])
    scores = np.where(states == start, 0.0, -np.inf)
    origins = np.empty(evidence.shape, np.int64)
    for row, values in enumerate(evidence):
        best = scores.argmax()
        origins[row] = np.where(scores >= scores[best] - _SWITCH, states, best)
        scores = np.maximum(scores, scores[best] - _SWITCH) + values
    path = np.full(len(evidence), scores.argmax())
    for row in range(len(path) - 1, 0, -1):
        path[row - 1] = origins[row, path[row]]
    return path
