"""The first pass: all rules are counted by their keys, and kept ones mark their target sides."""

from collections.abc import Iterator, Sequence
from itertools import compress
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from lrhiero.config.grammar import MAX_GAPS
from lrhiero.errors import LrhieroError
from lrhiero.grammar.filtered.grouping import Grouping
from lrhiero.grammar.filtered.passes import Passes
from lrhiero.grammar.filtered.whole import WholeGrammar
from lrhiero.grammar.shards import NO_RULES
from lrhiero.grammar.smoothing import Smoothing
from lrhiero.native import _extraction
from lrhiero.native._grouping import number_keys
from lrhiero.partitions import Records, records

_EXACT_UP_TO_WORDS = 10_000_000
_SAMPLED_WORDS = 2_000_000
"""A sample has as many rules as so many words would give."""


class Census(NamedTuple):
    wholes: list[WholeGrammar]
    kept: int
    """Of the widest grammar."""


def sampling_step(source_words: int, smoothing: str) -> int:
    """The census counts one rule in so many. Smoothing needs the counts of all."""
    is_exact = source_words <= _EXACT_UP_TO_WORDS or smoothing != "none"
    return 1 if is_exact else source_words // _SAMPLED_WORDS


def take_census(
    passes: Passes,
    grouping: Grouping,
    scanner: _extraction.RuleScanner,
    smoothings: Sequence[Smoothing],
    words_of_text: set[str],
    step: int,
) -> Census:
    """Describe each member's whole grammar, and let its smoothing tally all rules."""

    def survey(share: _extraction.Round, number: int) -> Records:
        sample, is_smoothed = _extraction.Round(0, step), smoothings[0].method != "none"
        return records(**scanner.survey(*passes.read(number), share, sample, is_smoothed))

    def distinct_rules(seen: Records) -> list[Records]:
        rules, first = number_keys(np.ascontiguousarray(seen["rule_key"]))
        gaps, is_kept, found = seen["gaps"].take(first), seen["is_kept"].take(first), []
        for member in range(len(smoothings)):
            weights = seen["occurrences"] * _has(seen["members"], member)
            occurrences = np.bincount(rules, weights, len(first)).astype(np.int64)
            own = np.flatnonzero(occurrences)
            found.append(
                records(gaps=gaps[own], occurrences=occurrences[own], is_kept=is_kept[own])
            )
        return found

    by_gaps, kept = np.zeros((len(smoothings), MAX_GAPS + 1), np.int64), 0
    for part in grouping.grouped("counting all rules", survey, "rule_key", distinct_rules):
        for counts, smoothing, rules in zip(by_gaps, smoothings, part, strict=True):
            counts += np.bincount(smoothing.tally(rules)["gaps"], minlength=len(counts))
        kept += int(np.count_nonzero(part[-1]["is_kept"]))
    if not by_gaps.any(axis=1).all():
        raise LrhieroError(NO_RULES)
    wholes = _describe(passes, scanner, step * by_gaps, words_of_text, step > 1)
    return Census(list(wholes), step * kept)


def _describe(
    passes: Passes,
    scanner: _extraction.RuleScanner,
    by_gaps: NDArray[np.int64],
    words_of_text: set[str],
    is_estimated: bool,
) -> Iterator[WholeGrammar]:
    *usage, lengths = scanner.usage()
    # A packed grammar has one vocabulary for both languages and the labels.
    vocabularies = list(zip((*passes.bitext.words(), passes.labels), usage, strict=True))
    for member, counts in enumerate(by_gaps.tolist()):
        used = (w for words, users in vocabularies for w in compress(words, _has(users, member)))
        yield WholeGrammar(
            {str(gaps): rules for gaps, rules in enumerate(counts) if rules},
            int(np.flatnonzero(_has(lengths, member)).max()),
            sorted(words_of_text.intersection(used)),
            is_estimated,
        )


def _has(members: NDArray[np.uint8], member: int) -> NDArray[np.bool_]:
    return np.not_equal(members & (1 << member), 0)
