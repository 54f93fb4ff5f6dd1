"""Splitting dev and test sets off the training text, by a hash and without overlap."""

import heapq
import logging
from collections.abc import Iterable, Mapping
from typing import NamedTuple

from lrhiero.corpus.preparing.near_duplicates import NearDuplicates, essential_words
from lrhiero.corpus.preparing.pairs import PairFile, TrainingPair
from lrhiero.errors import InputError

logger = logging.getLogger(__name__)

NEAR_DUPLICATE_TOLERANCE = 0.25
"""A sentence is a near duplicate if it differs in at most this share of the words."""
MAX_SHARE = 0.1
"""The most of a corpus that one set may take."""
MIN_WORDS = 4
"""Shorter pairs, such as headings and menu items, are held out only for lack of others."""

_CANDIDATES_PER_PLACE = 5


class HeldOut(NamedTuple):
    sets: dict[str, list[TrainingPair]]
    excluded: set[tuple[int, int]]
    """The origins of the held-out pairs, and of all that are too like one on either side."""


def hold_out(pairs: PairFile, sizes: Mapping[str, int]) -> HeldOut:
    most = max(1, int(MAX_SHARE * len(pairs)))
    sizes = {name: min(size, most) for name, size in sizes.items() if size}
    if not sizes:
        return HeldOut({}, set())
    candidates = heapq.nsmallest(_CANDIDATES_PER_PLACE * sum(sizes.values()), pairs, key=_priority)

    held = _choose(candidates, pairs, sizes, NEAR_DUPLICATE_TOLERANCE)
    if not all(held.sets.values()) or 2 * len(held.excluded) > len(pairs):
        logger.warning("The sentences are so alike that only exact duplicates are kept apart")
        held = _choose(candidates, pairs, sizes, 0)
    if not all(held.sets.values()) or len(held.excluded) == len(pairs):
        raise too_few_to_hold_out(sizes)
    return held


def too_few_to_hold_out(names: Iterable[str]) -> InputError:
    return InputError(
        f"the training text has too few distinct sentences to split off {' and '.join(names)}; "
        "give more text, or `dev` and `test` sets of their own"
    )


def _priority(pair: TrainingPair) -> tuple[bool, bytes]:
    is_short = any(
        len(tokens) < MIN_WORDS or len(essential_words(tokens)) < MIN_WORDS
        for tokens in (pair.source, pair.target)
    )
    return is_short, pair.digest(b"hold out")


def _choose(
    candidates: list[TrainingPair], pairs: PairFile, sizes: Mapping[str, int], tolerance: float
) -> HeldOut:
    sources, targets = NearDuplicates(tolerance), NearDuplicates(tolerance)

    def is_taken(pair: TrainingPair) -> bool:
        return pair.source in sources or pair.target in targets

    sets: dict[str, list[TrainingPair]] = {name: [] for name in sizes}
    for pair in candidates:
        emptiest = min(sets, key=lambda name: len(sets[name]) / sizes[name])
        if len(sets[emptiest]) < sizes[emptiest] and not is_taken(pair):
            sets[emptiest].append(pair)
            sources.add(pair.source)
            targets.add(pair.target)
    in_order = {name: sorted(chosen) for name, chosen in sets.items()}
    return HeldOut(in_order, {pair.origin for pair in pairs if is_taken(pair)})
