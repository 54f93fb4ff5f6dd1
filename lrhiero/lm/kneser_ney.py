"""The formulas of interpolated modified Kneser-Ney (Chen and Goodman, 1998), as lmplz has them."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from lrhiero.lm.counting import Integers

Floats = NDArray[np.float64]


class Discounts(NamedTuple):
    """What an n-gram gives up, by its adjusted count."""

    once: float
    twice: float
    more: float


FALLBACK_DISCOUNTS = Discounts(0.5, 1.0, 1.5)


def counts_of_counts(counts: Integers) -> Integers:
    """How many n-grams have each of the counts 1 to 4."""
    return np.bincount(np.minimum(counts, 5), minlength=6)[1:5]


def estimate_discounts(counts_of_counts: Integers) -> Discounts | None:
    """None where the text is too small or too repetitive for the estimate to make sense."""
    n1, n2, n3, n4 = counts_of_counts.tolist()
    if 0 in (n1, n2, n3):
        return None
    y = n1 / (n1 + 2 * n2)
    discounts = Discounts(1 - 2 * y * n2 / n1, 2 - 3 * y * n3 / n2, 3 - 4 * y * n4 / n3)
    return discounts if min(discounts) > 0 else None


def interpolate(
    count: Integers,
    context: Integers,
    lower_probability: Floats | float,
    discounts: Discounts,
    is_pruned: NDArray[np.bool_] | bool = False,
) -> tuple[Floats, Floats]:
    """The probability of each n-gram, and the backoff weight of each context.

    A pruned n-gram gives up its whole count, so backing off gives just its probability.
    """
    discount = np.where(is_pruned, count, np.array([0, *discounts])[np.minimum(count, 3)])
    total = np.bincount(context, weights=count)
    backoff = np.bincount(context, weights=discount) / total
    return (count - discount) / total[context] + backoff[context] * lower_probability, backoff
