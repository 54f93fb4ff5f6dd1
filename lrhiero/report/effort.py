"""What a system's search costs and finds at each pop limit, on dev sentences."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np

from lrhiero.evaluate.chance import Values
from lrhiero.report.derivations import Json

EQUAL_BLEU = 0.2
"""Scores within this of each other count as equal."""


@dataclass(frozen=True)
class Search:
    """One decoding at one pop limit. The arrays are by sentence."""

    pop_limit: int
    bleu: float
    queries: Values
    distinct: Values
    errors: Values

    @classmethod
    def from_json(cls, stored: Json) -> Self:
        keys = "lm_queries", "distinct_lm_queries", "search_errors"
        counts = (np.array(stored[key], dtype=np.float64) for key in keys)
        return cls(stored["pop_limit"], stored["bleu"], *counts)


@dataclass(frozen=True)
class EqualBleu:
    """The narrowest search of each of two systems that keeps the BLEU that both reach."""

    bleu: float
    system: Search
    other: Search

    @property
    def queries_ratio(self) -> float:
        return float(self.system.queries.sum() / max(1, self.other.queries.sum()))

    @property
    def distinct_ratio(self) -> float:
        return float(self.system.distinct.sum() / max(1, self.other.distinct.sum()))


def at_equal_bleu(system: Sequence[Search], other: Sequence[Search]) -> EqualBleu | None:
    """Searches come in rising pop limit. Both reach the lower of their BLEU at the last."""
    if not system or not other:
        return None
    bleu = min(system[-1].bleu, other[-1].bleu)
    ours, theirs = (
        next(search for search in searches if search.bleu >= bleu - EQUAL_BLEU)
        for searches in (system, other)
    )
    return EqualBleu(bleu, ours, theirs)
