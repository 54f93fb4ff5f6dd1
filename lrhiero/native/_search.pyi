"""A loaded model and the searches over it. Import it through `lrhiero.native.kenlm_library`.

The stores and `Model` view their arguments without owning them, as a `Searcher` does its model.
"""

from collections.abc import Mapping, Sequence

import numpy as np
from numpy.typing import NDArray

from lrhiero.config.search import SearchSettings

_Span = tuple[int, int]
_Side = list[str | tuple[str, int]]
_Step = tuple[int | list[str] | None, _Span, _Span, list[_Span], int | None]
"""The stored rule or given words, the span, the rule's part, gaps in target order, orientation."""
_Scores = NDArray[np.float32] | tuple[NDArray[np.uint8], NDArray[np.float32]]
"""Rows of values; or rows of codes, and 256 levels for each column."""

class DamagedModelError(Exception): ...

def features() -> list[tuple[str, float, float, float, str]]:
    """Each of the decoder's features: its name, default weight, limits, and the part it needs."""

class LanguageModel:
    def __init__(self, path: str, binary_output: str = "", quantized: bool = False, /) -> None: ...
    def indices(self, words: Sequence[str], /) -> list[int]: ...

class RuleStore:
    def __init__(
        self,
        vocabulary: bytes,
        node_filter: NDArray[np.uint64],
        keys: NDArray[np.uint64],
        rules_by_key: NDArray[np.uint32],
        features: _Scores,
        record_offsets: NDArray[np.int64] | NDArray[np.uint32],
        records: NDArray[np.uint8],
        feature_count: int,
        max_source_length: int,
        /,
    ) -> None: ...

class ReorderingStore:
    def __init__(self, keys: NDArray[np.uint64], scores: _Scores, /) -> None: ...

class Network:
    def __init__(
        self,
        source_lines: bytes,
        target_lines: bytes,
        arrays: Mapping[str, NDArray[np.float32]],
        most_lanes: int = 16,
        /,
    ) -> None:
        """It takes the widest vector instructions of up to `most_lanes` floats."""

class Model:
    def __init__(
        self,
        rules: RuleStore,
        reordering: ReorderingStore | None,
        lm: LanguageModel,
        lm_words: NDArray[np.uint32],
        class_lm: LanguageModel | None,
        word_classes: NDArray[np.uint32],
        network: Network | None,
        /,
    ) -> None: ...
    def rule(self, index: int, /) -> tuple[str, _Side, _Side, list[int], list[float], list[float]]:
        """Left-hand side, source, target, links, features and log orientation probabilities."""

class Sentence:
    def __init__(
        self,
        words: Sequence[str],
        lm_words: Sequence[int],
        labels: Sequence[tuple[int, int, str]],
        /,
    ) -> None: ...
    def add_term(
        self, start: int, end: int, words: Sequence[str], lm_words: Sequence[int], /
    ) -> None:
        """Give those source words this translation and no other. Add terms from left to right."""

    def set_prefix(
        self, words: Sequence[str], lm_words: Sequence[int], last_is_begun: bool, /
    ) -> None: ...

class Searcher:
    """For one thread at a time. Vectors hold the grammar's features, then all of the decoder's."""

    def __init__(
        self, model: Model, settings: SearchSettings, weights: Sequence[float], threshold: float, /
    ) -> None: ...
    def translate(
        self, sentence: Sentence, count: int, with_steps: bool, count_distinct: bool, /
    ) -> tuple[list[str], NDArray[np.float64], NDArray[np.float64], int, int, list[list[_Step]]]:
        """Texts, their features (flat) and scores, all and distinct LM queries, and their steps."""

    def complete(
        self,
        sentence: Sentence,
        insert: float,
        replace: float,
        drop: float,
        threshold: float,
        beam: int,
        /,
    ) -> list[_Step]:
        """The best derivation with the sentence's prefix. See `lrhiero.decode.completion.Slack`."""

    def record_lm_queries(self) -> None: ...
    def replay_lm_queries(self) -> int:
        """Asks KenLM again all that has got past the cache since then, and returns their number."""

    def force(
        self, sentence: Sentence, reference: Sequence[str], /
    ) -> tuple[NDArray[np.float64], list[_Step]] | int:
        """The features and steps of a derivation, or the number of the obstacle."""

    def match(self, sentence: Sentence, /) -> list[tuple[int, _Span, float]]:
        """Each option's rule, the least span that it covers, and its estimated score."""
