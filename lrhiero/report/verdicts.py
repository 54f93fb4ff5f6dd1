"""Whether an effect bears a paper's claim out."""

import math
from collections.abc import Sequence
from typing import Literal, get_args

from lrhiero.report.effects import Effect
from lrhiero.report.published import Claim

Verdict = Literal["as published", "same direction, another size", "contradicted", "too little data"]
VERDICTS: tuple[Verdict, ...] = get_args(Verdict)

SIZE_TOLERANCE = 0.25
"""An effect has a published size if it is within this share of one. Ratios go by logarithms."""
_NEAR_FACTOR = 2


def judge(claim: Claim, effect: Effect, published: Sequence[float]) -> Verdict:
    """`published` is the effect on each of the paper's data sets, if it gives any figures."""
    if claim.expect in ("more", "less"):
        return _judge_change(claim, effect, published)
    return _judge_sameness(claim, effect, published)


def _judge_change(claim: Claim, effect: Effect, published: Sequence[float]) -> Verdict:
    def gain(change: float) -> float:
        """How far a change goes in the claimed direction."""
        if effect.is_ratio:
            change = math.log(change) if change > 0 else -math.inf
        return change if claim.expect == "more" else -change

    low, high = sorted([gain(effect.low), gain(effect.high)])
    value = gain(effect.value)
    least, most = min(map(gain, published), default=0), max(map(gain, published), default=math.inf)
    reaches = high >= (1 - SIZE_TOLERANCE) * least
    if low <= 0:
        is_absent = high < 0 or (not reaches and value <= SIZE_TOLERANCE * least)
        return "contradicted" if is_absent else "too little data"
    if claim.is_bound:
        has_the_size = value >= least
    else:
        # A wide interval reaches any size, so the estimate must be near too.
        is_near = least / _NEAR_FACTOR <= value <= most * _NEAR_FACTOR
        has_the_size = is_near and reaches and low <= (1 + SIZE_TOLERANCE) * most
    return "as published" if has_the_size else "same direction, another size"


def _judge_sameness(claim: Claim, effect: Effect, published: Sequence[float]) -> Verdict:
    least, most = min([0, *published]), max([0, *published])
    lowest, highest = min(least, -claim.margin), max(most, claim.margin)
    differs = effect.high < least or effect.low > most
    gains = claim.expect == "no gain" and effect.value > 0
    if differs and (gains or not lowest <= effect.value <= highest):
        return "contradicted"
    if lowest <= effect.low and effect.high <= highest:
        return "as published"
    return "same direction, another size" if differs else "too little data"
