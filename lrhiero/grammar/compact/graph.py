"""The tripartite graph of phrase pairs, derivations and rules (Figure 3), as flat arrays."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

Shares = NDArray[np.float64]
"""For each derivation, the part of its phrase pair's count that it gets."""


@dataclass(frozen=True)
class Graph:
    """All three kinds of vertex are numbered in the order of the corpus."""

    pair_offsets: NDArray[np.int32]
    """Cuts the derivations into those of each phrase pair. Every pair has one or more."""
    derivation_offsets: NDArray[np.int32]
    """Cuts `rules` into those of each derivation."""
    rules: NDArray[np.int32]
    """A derivation's top rule, then the terminal rule in each of its gaps."""
    frequencies: NDArray[np.float64]
    """How often each phrase pair occurs."""
    pair_scores: NDArray[np.float64]
    """The geometric mean of each phrase pair's two alignment scores: l_x, not yet normalised."""
    rule_scores: NDArray[np.float64]
    """The arithmetic mean of each rule's two alignment scores: p0, not yet normalised."""

    @property
    def derivation_count(self) -> int:
        return len(self.derivation_offsets) - 1

    @property
    def rule_count(self) -> int:
        return len(self.rule_scores)

    def by_derivation(self, by_pair: NDArray[np.float64]) -> NDArray[np.float64]:
        """Each phrase pair's value, repeated for each of its derivations."""
        return np.repeat(by_pair, np.diff(self.pair_offsets))
