"""Which rules a selection keeps."""

from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lrhiero.config.selection import SelectionSettings
from lrhiero.partitions import Records

Merits = NDArray[np.float32]


def is_frequent(
    rules: Records | Mapping[str, NDArray[Any]],
    sentences: NDArray[Any] | int,
    settings: SelectionSettings,
) -> NDArray[np.bool_]:
    """By the `gaps` and the source `length` of each rule."""
    has_gaps = rules["gaps"] > 0
    is_spared = rules["length"] <= settings.spared_length
    without_gaps = is_spared | (sentences >= settings.min_sentences)
    return ~has_gaps & without_gaps | has_gaps & (sentences >= settings.min_sentences_with_gaps)


def choose(rules: Records, settings: SelectionSettings) -> tuple[NDArray[np.intp], Merits]:
    """The places of those that stay, and their merits. A source side comes with all its rules.

    Of rules with equal counts, the one that comes first is the better.
    """
    frequent = np.flatnonzero(is_frequent(rules, rules["sentences"], settings))
    order = frequent[np.lexsort((-rules["count"][frequent], rules["source_key"][frequent]))]
    sources = rules["source_key"][order]
    ranks = np.arange(len(order)) - np.searchsorted(sources, sources)
    is_good = ranks < (settings.per_source or len(order))
    places, ranks = order[is_good], ranks[is_good]
    # An occurrence counts 1 at most, so the share only tells equally frequent rules apart.
    shares = rules["count"][places] / rules["occurrences"][places]
    merits = (rules["sentences"][places] + shares).astype(np.float32)
    merits[(ranks == 0) & (rules["length"][places] == 1)] = np.inf
    return places, merits


class Quota:
    """Admits the rules of the highest merit, and of equal ones the first that ask."""

    def __init__(self, merits: Iterable[Merits], size: int | None) -> None:
        self._least, self._ties_left = -np.inf, 0
        everything = np.concatenate(list(merits))
        if size is not None and size < len(everything):
            everything.partition(-size)
            self._least = everything[-size]
            self._ties_left = size - int(np.count_nonzero(everything > self._least))

    def admit(self, merits: Merits) -> NDArray[np.bool_]:
        admitted = (merits > self._least) | np.isinf(merits)
        ties = np.flatnonzero(merits == self._least)[: self._ties_left]
        self._ties_left -= len(ties)
        admitted[ties] = True
        return admitted
