"""The aligned text as the network learns from it, in batches."""

from collections.abc import Sequence
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from lrhiero.grammar.bitext import Bitext
from lrhiero.model.neural import Reserved

UNLINKED = -1
_LEAST_COUNT = 2


class Words(NamedTuple):
    """One language's vocabulary."""

    texts: list[str]
    """Without the reserved ones."""
    numbers: NDArray[np.int32]
    """For each word of the bitext."""

    @classmethod
    def most_frequent(cls, texts: Sequence[str], words: NDArray[np.int32], most: int) -> Self:
        counts = np.bincount(words, minlength=len(texts))
        kept = np.argsort(-counts, kind="stable")[: min(most, (counts >= _LEAST_COUNT).sum())]
        numbers = np.full(len(texts), Reserved.UNKNOWN, np.int32)
        numbers[kept] = len(Reserved) + np.arange(len(kept))
        return cls([texts[each] for each in kept], numbers)

    @property
    def size(self) -> int:
        return len(Reserved) + len(self.texts)


class Batch(NamedTuple):
    """Sentence pairs of one source length, a row each. Positions count the mark of the start."""

    source: NDArray[np.int64]
    """Between the marks of its start and end."""
    translations: NDArray[np.int64]
    """Of each source word: the middle one of its linked words."""
    target: NDArray[np.int64]
    """Padded at its end."""
    positions: NDArray[np.int64]
    """Of each target word: the middle one of its linked words, or UNLINKED."""
    lengths: NDArray[np.int64]

    def reversed(self) -> Self:
        places = np.maximum(self.lengths[:, None] - 1 - np.arange(self.target.shape[1]), 0)
        target, positions = (np.take_along_axis(a, places, 1) for a in self[2:4])
        return self._replace(target=target, positions=positions)


class Examples:
    def __init__(self, bitext: Bitext, most_words: int) -> None:
        parts = zip(*(_read(bitext, number) for number in range(bitext.batch_count)), strict=True)
        source, target, *rest = map(np.concatenate, parts)
        self._source_lengths, self.lengths, self._source_links, self._target_links = rest
        self.source_words, self.target_words = (
            Words.most_frequent(texts, words, most_words)
            for texts, words in zip(bitext.words(), (source, target), strict=True)
        )
        self._source = self.source_words.numbers[source]
        self._target = self.target_words.numbers[target]
        self._source_starts = np.cumsum(self._source_lengths) - self._source_lengths
        self._target_starts = np.cumsum(self.lengths) - self.lengths

    def usable(self) -> NDArray[np.int64]:
        return np.flatnonzero((self.lengths > 0) & (self._source_lengths > 0))

    def target_counts(self) -> NDArray[np.int64]:
        counts = np.bincount(self._target, minlength=self.target_words.size)
        counts[Reserved.END] = len(self.lengths)
        counts[Reserved.NOTHING] = np.count_nonzero(self._source_links == UNLINKED)
        return counts

    def cut(self, sentences: NDArray[np.int64], words: int) -> list[NDArray[np.int64]]:
        """Batches of about so many target words. Equal source lengths need no padding."""
        sentences = sentences[np.argsort(self._source_lengths[sentences], kind="stable")]
        changes = np.flatnonzero(np.diff(self._source_lengths[sentences])) + 1
        return [
            batch
            for alike in np.split(sentences, changes)
            for batch in np.array_split(alike, 1 + (self.lengths[alike] + 1).sum() // words)
            if len(batch)
        ]

    def batch(self, sentences: NDArray[np.int64]) -> Batch:
        lengths, starts = self.lengths[sentences], self._target_starts[sentences, None]
        in_source = self._source_starts[sentences, None] + np.arange(
            self._source_lengths[sentences[0]]
        )
        in_target = starts + np.minimum(np.arange(lengths.max()), lengths[:, None] - 1)
        to_target, to_source = self._source_links[in_source], self._target_links[in_target]
        marks = ((0, 0), (Reserved.START, Reserved.END))
        batch = Batch(
            np.pad(self._source[in_source], ((0, 0), (1, 1)), constant_values=marks),
            np.where(to_target == UNLINKED, Reserved.NOTHING, self._target[starts + to_target]),
            self._target[in_target],
            np.where(to_source == UNLINKED, UNLINKED, to_source + 1),
            lengths,
        )
        return Batch(*(array.astype(np.int64) for array in batch))


def _read(bitext: Bitext, number: int) -> list[NDArray]:
    """The words of both sides, the lengths of both, and each word's middle link."""
    columns = bitext.columns(number)
    words, lengths, links = [], [], []
    for side, own, other in (
        ("source", "link_sources", "link_targets"),
        ("target", "link_targets", "link_sources"),
    ):
        (offsets, values), (link_offsets, ends) = columns[side], columns[own]
        linked = slice(link_offsets[0], link_offsets[-1])
        places = np.repeat(offsets[:-1] - offsets[0], np.diff(link_offsets)) + ends[linked]
        words.append(values[offsets[0] : offsets[-1]])
        lengths.append(np.diff(offsets))
        links.append(_middle_links(places, columns[other][1][linked], len(words[-1])))
    return [*words, *lengths, *links]


def _middle_links(places: NDArray, ends: NDArray[np.int16], size: int) -> NDArray[np.int16]:
    """Of an even number, the earlier (Devlin et al., 2014)."""
    counts = np.bincount(places, minlength=size)
    linked = np.flatnonzero(counts)
    middles = (np.cumsum(counts) - counts + (counts - 1) // 2)[linked]
    found = np.full(size, UNLINKED, np.int16)
    found[linked] = ends[np.lexsort((ends, places))[middles]]
    return found
