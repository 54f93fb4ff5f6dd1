"""Relative frequencies, plain or discounted (Foster, Kuhn and Johnson, 2006).

Counts are fractional, so a rule's discount goes by how often it was extracted, and takes the same
share from each of those occurrences.
"""

import duckdb
import numpy as np
from numpy.typing import NDArray

from lrhiero.grammar.shards import Numbers

_GOOD_TURING_LIMIT = 10
"""Rules seen this often keep their whole count."""


class Smoothing:
    """A method with its discounts, estimated from the table `rules`."""

    def __init__(self, method: str, database: duckdb.DuckDBPyConnection) -> None:
        self._method = method
        if method == "none":
            return
        query = (
            f"SELECT least(occurrences, {_GOOD_TURING_LIMIT + 1}), count(*) FROM rules GROUP BY 1"
        )
        seen = dict(database.execute(query).fetchall())
        self._rules = sum(seen.values())
        # At least one of each, so that a tiny corpus has discounts too.
        rules_seen = np.array([seen.get(n, 1) for n in range(_GOOD_TURING_LIMIT + 1)], np.float64)
        self._kept_shares = good_turing_shares(rules_seen)
        self._discounts = kneser_ney_discounts(rules_seen)

    def totals(self, side: str) -> str:
        """The SQL aggregates over all rules with one source or target side."""
        totals = f"sum(count) AS {side}_count"
        if self._method != "kneser-ney":
            return totals
        discount = f"{self._discounts.tolist()}::DOUBLE[][least(occurrences, 3) + 1]"
        # Rounded as counts are, so that the sum is the same in any order.
        freed = f"ceil(count * {discount} / occurrences * 2 ** 28) / 2 ** 28"
        return f"{totals}, sum({freed}) AS {side}_freed, count(*) AS {side}_rules"

    def probability(self, rules: Numbers, given: str, predicted: str) -> NDArray[np.float64]:
        count, occurrences = rules["count"], rules["occurrences"]
        if self._method == "good-turing":
            count = count * self._kept_shares[np.minimum(occurrences, _GOOD_TURING_LIMIT)]
        elif self._method == "kneser-ney":
            kept = count * (1 - self._discounts[np.minimum(occurrences, 3)] / occurrences)
            count = kept + rules[f"{given}_freed"] * rules[f"{predicted}_rules"] / self._rules
        return count / rules[f"{given}_count"]


def good_turing_shares(rules_seen: NDArray[np.float64]) -> NDArray[np.float64]:
    """n*/n for each n, held at most 1 and never falling, as sparse counts of counts can't be."""
    n = np.arange(1, _GOOD_TURING_LIMIT)
    shares = (n + 1) * rules_seen[n + 1] / (n * rules_seen[n])
    return np.concatenate([[1], np.maximum.accumulate(np.minimum(shares, 1)), [1]])


def kneser_ney_discounts(rules_seen: NDArray[np.float64]) -> NDArray[np.float64]:
    """Chen and Goodman's discounts for 0, 1, 2, and 3 or more occurrences."""
    n = np.arange(1, 4)
    ratio = rules_seen[1] / (rules_seen[1] + 2 * rules_seen[2])
    discounts = n - (n + 1) * ratio * rules_seen[n + 1] / rules_seen[n]
    return np.concatenate([[0], np.clip(discounts, 0, n - 0.01)])
