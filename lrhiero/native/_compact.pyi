"""The inner loops of grammar induction and pruning. Sides and alignments are a table's text."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from lrhiero.native._extraction import Batch, BatchPhrases, Limits
from lrhiero.native.columns import Ragged

class Derivations:
    """Takes the whole corpus three times: to survey, to connect, and to count rules."""

    def __init__(
        self,
        kind: str,
        limits: Limits,
        min_frequency: int,
        source_words: Ragged,
        target_words: Ragged,
        labels: Ragged,
        /,
    ) -> None: ...
    def survey(self, batch: Batch, phrases: BatchPhrases, /) -> None: ...
    def connect(self, batch: Batch, phrases: BatchPhrases, /) -> None:
        """Raises OverflowError when the graph outgrows 32-bit offsets."""
    def release_graph(self) -> dict[str, NDArray[Any]]: ...
    def count_rules(
        self, batch: Batch, phrases: BatchPhrases, shares: NDArray[np.float64], /
    ) -> dict[str, NDArray[Any] | Ragged]:
        """Count each derivation's rules by its share of its pair. Threads may call it at once."""

class SentenceIndex:
    def __init__(self, sentences: Ragged, /) -> None: ...
    def count_sentences(self, sides: Ragged, /) -> NDArray[np.int32]: ...

class FisherTest:
    def __init__(self, sentences: int, /) -> None: ...
    def log_p_value(self, source: int, target: int, both: int, /) -> float: ...
    def log_p_values(
        self,
        source_index: SentenceIndex,
        target_index: SentenceIndex,
        sources: Ragged,
        targets: Ragged,
        /,
    ) -> NDArray[np.float64]:
        """Both indexes must hold as many sentences as the test was made for."""

class Composer:
    def add_rules(
        self, sources: Ragged, targets: Ragged, log_probabilities: NDArray[np.float32], /
    ) -> None: ...
    def best_compositions(
        self, sources: Ragged, targets: Ragged, alignments: Ragged, enough: NDArray[np.float64], /
    ) -> NDArray[np.float32]:
        """The best log probability of two added rules that make up each rule, or -inf.

        A rule's search ends at the first that is above its `enough`.
        """

def greedy_cover(
    pair_offsets: NDArray[np.int32],
    derivation_offsets: NDArray[np.int32],
    rules: NDArray[np.int32],
    rule_count: int,
    /,
) -> NDArray[np.int32]:
    """The derivation that covers each phrase pair."""

def hash_sides(sides: Ragged, /) -> NDArray[np.uint64]: ...
def patterns(sources: Ragged, targets: Ragged, /) -> Ragged:
    """Each rule's pattern, such as `wX1w -> X1w`."""
