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
