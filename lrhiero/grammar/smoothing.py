"""Relative frequencies, plain or discounted (Foster, Kuhn and Johnson, 2006).

Counts are fractional, so a rule's discount goes by how often it was extracted, and takes the same
share from each of those occurrences.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from lrhiero.grammar.shards import totals_by
from lrhiero.partitions import Records

_GOOD_TURING_LIMIT = 10
"""Rules seen this often keep their whole count."""


class Smoothing:
    """A method with its discounts, which hold once all rules have passed through `tally`."""

    def __init__(self, method: str) -> None:
        self.method = method
        self._rules_seen = np.zeros(_GOOD_TURING_LIMIT + 2)

    def tally(self, rules: Records) -> Records:
        occurrences = np.minimum(rules["occurrences"], _GOOD_TURING_LIMIT + 1)
        self._rules_seen += np.bincount(occurrences, minlength=len(self._rules_seen))
        return rules

    @property
    def rules(self) -> int:
        return int(self._rules_seen.sum())

    def summands(self, rules: Records) -> dict[str, NDArray[Any]]:
        """What each rule adds to the totals of its sides."""
        summed = {"count": rules["count"]}
        if self.method == "kneser-ney":
            summed |= {"freed": rules["count"] - self._kept(rules), "rules": np.ones(len(rules))}
        return summed

    def totals(
        self, rules: Records, side: str, of_others: NDArray[np.float64] | None = None
    ) -> dict[str, NDArray[Any]]:
        """For each rule, the sums over all rules that share its source or target side.

        `of_others` has a row for each rule, with the summands of such rules that are not here.
        """
        summed = self.summands(rules)
        totals = totals_by(rules[f"{side}_key"], *summed.values())
        if of_others is not None:
            totals = list(of_others.T + totals)
        return {
            f"{side}_{name}": total.astype(np.float32)
            for name, total in zip(summed, totals, strict=True)
        }

    def log_probability(self, rules: Records, given: str, predicted: str) -> NDArray[np.float32]:
        count = self._kept(rules)
        if self.method == "kneser-ney":
            lower_order = rules[f"{predicted}_rules"] / self._rules_seen.sum()
            count = count + rules[f"{given}_freed"] * lower_order
        return np.log(count / rules[f"{given}_count"]).astype(np.float32)

    def _kept(self, rules: Records) -> NDArray[np.float64]:
        count, occurrences = rules["count"].astype(np.float64), rules["occurrences"]
        # At least one rule of each frequency, so that a tiny corpus has discounts too.
        rules_seen = np.maximum(self._rules_seen, 1)
        if self.method == "good-turing":
            count *= good_turing_shares(rules_seen)[np.minimum(occurrences, _GOOD_TURING_LIMIT)]
        elif self.method == "kneser-ney":
            count *= 1 - kneser_ney_discounts(rules_seen)[np.minimum(occurrences, 3)] / occurrences
        return count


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
