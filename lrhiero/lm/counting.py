"""Adjusted n-gram counts, one partition of the text at a time.

A partition holds the n-grams whose context ends in certain words. Kneser-Ney relates an n-gram only
to its extensions to the left, to its suffix, and to the others with its context. From bigrams up,
all of those end their context in the same word, so no partition needs another.

An n-gram is named by its *position*: where its first occurrence ends in the text.
"""

import logging
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from lrhiero.lm.encoding import BEGIN_ID, END_ID, EncodedText

logger = logging.getLogger(__name__)

Integers = NDArray[np.int64]


class Ngrams(NamedTuple):
    """The distinct n-grams of one order in one partition."""

    position: Integers
    suffix: Integers
    """The row of each one's suffix in the order below. For a bigram, that is its last word."""
    context: Integers
    """Numbers from 0, equal for n-grams with equal contexts."""
    counts: Integers
    """Occurrences at the highest order and after `<s>`; otherwise distinct words to the left."""
    occurrences: Integers


def partitions(text: EncodedText, max_tokens: int) -> Iterator[range]:
    """Ranges of words that together occur at most `max_tokens` times, or are a single word."""
    if text.counts.max() > max_tokens:
        logger.warning("the commonest word alone needs more memory than `memory_mb` allows")
    before = np.concatenate([[0], np.cumsum(text.counts)])
    start = 0
    while start < len(text.counts):
        fitting = int(np.searchsorted(before, before[start] + max_tokens, side="right")) - 1
        stop = max(fitting, start + 1)
        yield range(start, stop)
        start = stop


def count_ngrams(text: EncodedText, partition: range, order: int) -> Iterator[Ngrams]:
    """The partition's n-grams of each order from 2 up."""
    ends = _positions_after(text, partition)
    # For each occurrence still growing to the left, its row in the order below.
    rows = text.tokens[ends].astype(np.int64)
    lower_contexts = np.zeros(len(text.vocabulary), dtype=np.int64)
    lower: Ngrams | None = None
    for n in range(2, order + 1):
        first_words = text.tokens[ends - (n - 1)]
        ngrams, rows = _extend(ends, rows, first_words, lower_contexts, len(text.vocabulary))
        if lower is not None:
            yield _adjusted(lower, ngrams)
        lower, lower_contexts = ngrams, ngrams.context
        growing = first_words != BEGIN_ID
        ends, rows = ends[growing], rows[growing]
    if lower is not None:
        yield lower


def _positions_after(text: EncodedText, partition: range) -> Integers:
    found = []
    for window in text.windows():
        words = text.tokens[window]
        inside = (words >= partition.start) & (words < partition.stop) & (words != END_ID)
        found.append(np.flatnonzero(inside) + window.start + 1)
    return np.concatenate(found)


def _extend(
    ends: Integers,
    suffixes: Integers,
    first_words: NDArray[np.int32],
    suffix_contexts: Integers,
    vocabulary_size: int,
) -> tuple[Ngrams, Integers]:
    """The distinct n-grams among occurrences with raw counts, and the row of each occurrence."""
    keys, rows = np.unique(suffixes * vocabulary_size + first_words, return_inverse=True)
    suffix, first_word = np.divmod(keys, vocabulary_size)
    context_keys = suffix_contexts[suffix] * vocabulary_size + first_word
    context = np.unique(context_keys, return_inverse=True)[1]
    counts = np.bincount(rows)
    return Ngrams(least_by_group(ends, rows), suffix, context, counts, counts), rows


def _adjusted(ngrams: Ngrams, longer: Ngrams) -> Ngrams:
    """Only an n-gram that begins with `<s>` has no extension, and it keeps its raw count."""
    extensions = np.bincount(longer.suffix, minlength=len(ngrams.counts))
    return ngrams._replace(counts=np.where(extensions > 0, extensions, ngrams.counts))


def least_by_group(values: Integers, groups: Integers) -> Integers:
    least = np.full(groups.max(initial=-1) + 1, np.iinfo(np.int64).max)
    np.minimum.at(least, groups, values)
    return least
