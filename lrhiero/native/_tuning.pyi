"""BLEU statistics of n-best lists, MERT's line search, and MIRA's updates.

A row of statistics is sacreBLEU's: the length, the reference length, matches of orders 1 to 4,
and n-grams of orders 1 to 4. Texts are tokens joined by spaces.
"""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

def bleu(totals: Sequence[float]) -> float:
    """sacreBLEU's score, from 0 to 100."""

def bleu_of_rows(statistics: NDArray[np.float32]) -> NDArray[np.float32]: ...
def bleu_statistics(texts: Sequence[str], references: Sequence[str]) -> NDArray[np.float32]:
    """A row for each translation of one sentence."""

class Lists:
    """Merged n-best lists. Among entries of equal score, the first is the best."""

    def __init__(
        self,
        offsets: NDArray[np.int64],
        features: NDArray[np.float32],
        statistics: NDArray[np.float32],
    ) -> None:
        """`offsets` holds where each list begins, then the end. `features` has a row a feature."""

    def scores(self, weights: NDArray[np.float64]) -> NDArray[np.float32]: ...
    def totals_of_best(self, scores: NDArray[np.float32]) -> list[float]:
        """The summed statistics of the best entry of each list."""

    def line_search(
        self, scores: NDArray[np.float32], slopes: NDArray[np.float32], low: float, high: float
    ) -> tuple[float, float, float]:
        """The range of steps where `scores + step * slopes` gives the best BLEU, and that BLEU."""

    def expect(
        self, weights: NDArray[np.float64], times: NDArray[np.float64]
    ) -> tuple[list[float], NDArray[np.float32]]:
        """The expected statistics, with each sentence counted `times` over, and the entries'
        probabilities: the softmax of each list's scores."""

    def expectation_gradient(
        self, probabilities: NDArray[np.float32], times: NDArray[np.float64], worth: Sequence[float]
    ) -> list[float]:
        """The gradient of `worth` times the expected statistics, with respect to the weights."""

    def mira_epoch(
        self,
        weights: Sequence[float],
        background: Sequence[float],
        order: NDArray[np.int64],
        lower: NDArray[np.float64],
        upper: NDArray[np.float64],
        max_step: float,
        decay: float,
    ) -> tuple[list[float], list[float], list[float]]:
        """The mean weights of one pass, and the weights and background at its end."""
