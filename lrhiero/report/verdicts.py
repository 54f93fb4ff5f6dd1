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


def judge(claim: Claim, effect: Effect, published: Sequence[float]) -> Verdict:
    """`published` is the effect on each of the paper's data sets, if it gives any figures."""
    if claim.expect in ("more", "less"):
        return _judge_change(1 if claim.expect == "more" else -1, effect, published)
    return _judge_sameness(claim, effect, published)


def _judge_change(sign: int, effect: Effect, published: Sequence[float]) -> Verdict:
    def gain(change: float) -> float:
        """How far a change goes in the claimed direction."""
        if effect.is_ratio:
            change = math.log(change) if change > 0 else -math.inf
        return sign * change

    low, high = sorted([gain(effect.low), gain(effect.high)])
    least = (1 - SIZE_TOLERANCE) * min(map(gain, published), default=0)
    most = (1 + SIZE_TOLERANCE) * max(map(gain, published), default=math.inf)
    if low > 0:
        return "as published" if high >= least and low <= most else "same direction, another size"
    return "contradicted" if high < max(0, least) else "too little data"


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
