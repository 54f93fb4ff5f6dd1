"""What a search returns."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from lrhiero.model.rule import Rule

Span = tuple[int, int]
"""Half-open positions in the prepared source sentence."""


class Term(NamedTuple):
    """Source words, and the one translation that they may get. Terms don't overlap."""

    start: int
    end: int
    words: tuple[str, ...]


Marks = Sequence[tuple[int, int, str] | Term]
"""What search is told about spans of a sentence: their syntactic labels, and its terms in order."""

CoreStep = tuple[int | list[str] | None, Span, Span, list[Span], int | None]
Trace = tuple[tuple[int, list[CoreStep]], ...]
"""A derivation as the core gave it: for each piece of the sentence, its start and its steps."""

StepKind = Literal["rule", "glue", "right-boundary"]
Obstacle = Literal["unknown word", "missing rule", "reordering", "too long"]


@dataclass(frozen=True)
class Step:
    """One rule application.

    A derivation lists its steps depth first, with gaps in target order. For left-to-right and
    phrase-based search that is the order in which they were applied.
    """

    span: Span
    source: tuple[str | int, ...]
    """Words, and gaps as their 1-based numbers in source order. Added gaps are included."""
    target: tuple[str | int, ...]
    gaps: tuple[Span, ...]
    """The source span of each gap, in source order."""
    labels: tuple[str, ...]
    """The label of the left-hand side, then of each gap."""
    kind: StepKind
    """How the stored rule was used. CKY's glue is a `glue` step with two gaps and no words."""
    copied: bool
    """Whether the step copies a word that has no rule."""
    orientation: Literal["M", "S", "D"] | None


@dataclass(frozen=True)
class Derivation:
    """A translation with all that explains it."""

    words: tuple[str, ...]
    score: float
    features: dict[str, float]
    steps: tuple[Step, ...]
    """One tree after another, if a long sentence was translated in pieces."""
    alignment: tuple[tuple[int, int], ...]
    """Links from source positions to positions in `words`."""


@dataclass(frozen=True)
class NBestList:
    """Distinct translations of one sentence, best first."""

    texts: list[str]
    """Tokens joined by single spaces."""
    features: NDArray[np.float64]
    """A row for each text, in the order of the decoder's `feature_names`."""
    scores: NDArray[np.float64]
    lm_queries: int = 0
    cpu_seconds: float = 0.0
    derivation: Derivation | None = None
    """That of the first text, when it was asked for."""
    distinct_lm_queries: int = 0
    """Those that a cache of the sentence's own queries lets through, if the decoder counts them."""
    traces: Sequence[Trace] = ()
    """Of each text, when they were asked for. `Decoder.alignment` gives their links."""


@dataclass(frozen=True)
class Reach:
    """The result of forced decoding: a derivation of a reference, or why there is none."""

    derivation: Derivation | None
    obstacle: Obstacle | None

    @property
    def reachable(self) -> bool:
        return self.derivation is not None


@dataclass(frozen=True)
class MatchedRule:
    """A stored rule whose source side occurs in a phrase."""

    rule: Rule
    span: Span
    """The least that it covers."""
    score: float
    """Its weighted features, with the LM score of its words out of context."""
