"""Quotation marks: which ones open and which close, and those that search lost."""

from collections.abc import Sequence
from itertools import pairwise

from lrhiero.corpus.preparing.passage import Segment

DOUBLE_QUOTES = frozenset('"„“”«»「」')
QUOTES = DOUBLE_QUOTES | frozenset("'‚‘’‹›")

_CLOSING_OF = {"“": "”", "„": "“", "«": "»", "»": "«", "「": "」", "‘": "’", "'": "'"}
_OPENING_OF = {closing: opening for opening, closing in _CLOSING_OF.items()}


def roles_in(segment: Segment) -> dict[int, bool | None]:
    """Whether each of the source's marks opens. None if the spaces round it do not tell."""
    words, gaps = segment.words, segment.gaps

    def opens(at: int) -> bool | None:
        is_free_before = at == 0 or bool(gaps[at]) or words[at - 1] in "([{"
        is_last = at + 1 == len(words)
        is_free_after = is_last or bool(gaps[at + 1]) or words[at + 1][0] in ".,:;!?)]}"
        return None if is_free_before == is_free_after else is_free_before

    return {at: opens(at) for at, word in enumerate(words) if word in QUOTES}


def are_paired(roles: Sequence[bool | None]) -> bool:
    alternate = all(None in pair or pair[0] != pair[1] for pair in pairwise(roles))
    return len(roles) % 2 == 0 and roles[0] is not False and alternate


def has_lost_one(source: Sequence[str], target: Sequence[str]) -> bool:
    """A language may do without a pair of marks, but not without one of the two."""
    theirs = sum(map(DOUBLE_QUOTES.__contains__, source))
    ours = theirs and sum(map(QUOTES.__contains__, target))
    return ours < theirs and bool(ours % 2 or theirs % 2)


def mark_to_match(target: Sequence[str], opens: bool | None) -> str:
    """The mark that goes with those that a translation has."""
    partners = _OPENING_OF if opens else _CLOSING_OF
    return next((partners[word] for word in target if word in partners), '"')
