"""Phrase pairs, rule counts and orientation counts for a batch of aligned sentence pairs."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from lrhiero.native.columns import Ragged

_Columns = dict[str, NDArray[Any] | Ragged]

class Batch:
    """Links must be distinct, in range, and sorted by source and then target position."""

    def __init__(
        self,
        source: Ragged,
        target: Ragged,
        source_weights: Ragged,
        target_weights: Ragged,
        link_sources: Ragged,
        link_targets: Ragged,
        /,
    ) -> None: ...

class BatchPhrases:
    def __init__(self, tight: Ragged, loose: Ragged, /) -> None: ...

class Limits:
    def __init__(
        self,
        gaps: int,
        max_initial_length: int,
        max_source_length: int,
        max_terminal_length: int,
        max_rules_per_sentence: int,
        loose_terminals: bool,
        /,
    ) -> None: ...

class LabelPolicy:
    def __init__(
        self,
        strict: bool,
        labels_left_side: bool,
        labels_per_span: int,
        max_labelled_words: int,
        max_backoff_length: int,
        plain_gaps: int | None,
        /,
    ) -> None: ...

class Extractor:
    def __init__(
        self,
        kind: str,
        limits: Limits,
        policy: LabelPolicy,
        source_words: Ragged,
        target_words: Ragged,
        labels: Ragged,
        /,
    ) -> None: ...
    def count_rules(
        self, batch: Batch, phrases: BatchPhrases, labels: Ragged | None, /
    ) -> _Columns:
        """`labels` has a row for each sentence, with the start, end and label of each span."""

    def count_orientations(
        self, batch: Batch, phrases: BatchPhrases, by_words: bool, /
    ) -> tuple[_Columns, list[NDArray[np.uint32]]]: ...

def extract_phrases(
    batch: Batch, max_loose_length: int, max_loose_pairs: int, /
) -> tuple[Ragged, Ragged]:
    """Each sentence's tight and loose pairs, as source start and end, target start and end."""

_Numbers = dict[str, NDArray[Any]]

class Family:
    """Up to 8 extractors that differ in their gaps alone, from the fewest to the most."""

    def __init__(self, members: list[Extractor], max_loose_pairs: int, /) -> None: ...

class Round:
    """One of `count` passes, which each take a share of the target sides."""

    def __init__(self, number: int, count: int, /) -> None: ...

class Selection:
    """The text to filter to, with -1 for unknown words, and a filter of the kept target sides."""

    def __init__(
        self, sentences: Ragged, longest_run: int, max_span: int, filter_words: int, /
    ) -> None: ...

class RuleScanner:
    """Any number of threads may call it. `members` have a bit for each member of the family."""

    def __init__(self, family: Family, selection: Selection, /) -> None: ...
    def survey(
        self,
        batch: Batch,
        labels: Ragged | None,
        share: Round,
        sample: Round,
        with_occurrences: bool,
        /,
    ) -> _Numbers:
        """The `rule_key`, `gaps`, `members`, `occurrences` and `is_kept` of each site whose rule is
        in the sample. Marks the target sides of all kept rules."""

    def rows(
        self, batch: Batch, labels: Ragged | None, share: Round, first_row: int, by_target: bool, /
    ) -> NDArray[np.uint64]:
        """The sites with a marked target side, laid out as in `row_cache.hpp`."""

    def spell(
        self, batch: Batch, labels: Ragged | None, places: list[NDArray[np.int64]], /
    ) -> list[_Columns]:
        """For each list of rising places, of distinct rules, the columns of a count shard."""

    def usage(self) -> tuple[NDArray[np.uint8], ...]:
        """The members that use each source word, target word, label and source length."""

def add_up_rows(cache: NDArray[np.uint64], rows: NDArray[np.uint64], /) -> int:
    """Add the rows to the cache. The first so many of `rows` are then those that made room."""

class OrientationScanner:
    """As RuleScanner, for the phrase pairs of a family of one."""

    def __init__(self, family: Family, selection: Selection, by_words: bool, /) -> None: ...
    def survey(self, batch: Batch, /) -> None: ...
    def rows(self, batch: Batch, share: Round, /) -> tuple[_Numbers, NDArray[np.int64]]:
        """Two keys, `place`, `previous` and `next`; and the six totals of the whole share."""

    def spell(self, batch: Batch, places: NDArray[np.int64], /) -> _Columns: ...

class TrieMarker:
    def __init__(self, family: Family, source_words: Ragged, /) -> None: ...
    def mark(
        self, batch: Batch, labels: Ragged | None, node_filter: NDArray[np.uint64], /
    ) -> None: ...

def sentence_rules(
    family: Family, batch: Batch, labels: Ragged | None, with_alignments: bool, /
) -> tuple[_Numbers, _Numbers]:
    """Of a family of one, each sentence's distinct rules and their sites: where their words stand.

    Both have a `count` and `occurrences`. A rule has two keys, `gaps` and its source `length`. A
    site has its `rule`, its first `place`, an `alignment_key`, and for `sentences` 1 if it is its
    rule's first.
    """

class PairScanner:
    def __init__(
        self, family: Family, source_words: Ragged, target_words: Ragged, by_words: bool, /
    ) -> None: ...
    def keys(self, batch: Batch, /) -> _Numbers:
        """For each place of a phrase pair: `place`, `previous`, `next`, and for each side the key
        that `_packing.phrase_keys` gives it when the other is empty."""

def were_marked(
    bloom_filter: NDArray[np.uint64], keys: NDArray[np.uint64], mark: bool, /
) -> NDArray[np.uint8]:
    """1 for each key that the filter may have. With `mark`, for one thread, each is then added."""

def places_among(sorted_keys: NDArray[np.uint64], keys: NDArray[np.uint64], /) -> NDArray[np.int64]:
    """The place of each key, or the number of `sorted_keys` for one that is not among them."""
