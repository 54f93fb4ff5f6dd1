"""Sentences on the limits of a comparison, for wherever one is shown. Each is empty if idle."""

from collections.abc import Collection, Iterable
from dataclasses import replace
from statistics import fmean, median

from lrhiero.report.differences import lacks_loose_phrases
from lrhiero.report.effects import Effect
from lrhiero.report.result import Result

_REMEDIES = {
    "sentences": ("The choice of test sentences", "as many"),
    "dev_set": ("The choice of dev sentences for tuning", "as many"),
    "seed": ("The seed of tuning", "the `tuning.runs`"),
}
"""By the fields of `Chance`."""


def correction_caption(comparisons: int) -> str:
    among = f", after Holm's correction for {comparisons} comparisons" if comparisons > 1 else ""
    widened = ", widened to match" if comparisons > 1 else ""
    return f"A star marks p < 0.05{among}. Intervals of changes are at 95%{widened}."


def sensitivity(effects: Collection[Effect]) -> str:
    """How large a difference in BLEU would have been found, and what would narrow that."""
    chances = [(each.chance, each.level) for each in effects if each.chance and each.detectable]
    if not chances:
        return ""
    sizes = [chance.detectable(level) for chance, level in chances]
    span = " to ".join(dict.fromkeys(f"{size:.1f}" for size in (min(sizes), max(sizes))))
    found = f"A true difference of {span} BLEU would be found four times in five."
    if uncovered := uncovered_note(effects):
        return f"{found} {uncovered}"
    shares = {
        source: fmean(getattr(chance, source).value / chance.total.value for chance, _ in chances)
        for source in _REMEDIES
    }
    source = max(shares, key=shares.__getitem__)
    cause, remedy = _REMEDIES[source]
    after = median(
        replace(chance, **{source: getattr(chance, source) * (1 / 4)}).detectable(level)
        for chance, level in chances
    )
    before = median(sizes)
    digits = 2 if f"{before:.1f}" == f"{after:.1f}" else 1
    return (
        f"{found} {cause} makes {shares[source]:.0%} of the variance, and four times {remedy}"
        f" would bring a typical {before:.{digits}f} down to {after:.{digits}f}."
    )


def uncovered_note(effects: Collection[Effect]) -> str:
    if not (count := sum(not effect.covers_tuning for effect in effects)):
        return ""
    which = "" if count == len(effects) else f" in {count} of the {len(effects)} comparisons"
    return (
        f"Chance in tuning is not covered{which}, so a change may be the luck of one run: a model"
        " holds no resampled weights. Tune it again, or set `tuning.runs` to 3."
    )


def loose_phrases_note(compared: Iterable[tuple[Result, Result]]) -> str:
    systems = [(one.system, other.system) for one, other in compared]
    if not any(lacks_loose_phrases(a, b) or lacks_loose_phrases(b, a) for a, b in systems):
        return ""
    return (
        "The papers' Hiero lacks the loose phrases, with unaligned words at an edge, that the other"
        " grammar has. That alone can move BLEU and reach, so `hiero-loose` is the fair baseline."
    )
