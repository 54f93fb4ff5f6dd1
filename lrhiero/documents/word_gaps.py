"""The spaces that a translation needs between its sentences and pieces, where Chinese had none."""

import regex

from lrhiero.corpus.preparing.tokenizer import UNSPACED_SCRIPTS
from lrhiero.documents.parts import Kind, Part

_GAP = Part(Kind.SPACE, "")
_UNSPACED = regex.compile(rf"[{UNSPACED_SCRIPTS}\u3001-\u303f\uff01-\uff65]")
_ENDS_A_WORD = regex.compile(r"[\w.,:;!?)\]”]")
_STARTS_A_WORD = regex.compile(r"[\w(\[“]")
_CLINGS = regex.compile(r"[\s.,:;!?)\]”]")


def with_gaps(source: str, translation: list[Part]) -> list[Part]:
    """Marks each end of a translation at which a space may be missing."""
    texts = [part.typed for part in translation if part.kind is Kind.TEXT]
    if not texts or not _UNSPACED.search(source):
        return translation
    before, after = ([] if _UNSPACED.match(end) else [_GAP] for end in (texts[0], texts[-1][-1]))
    return [*before, *translation, *after]


def gaps_filled(parts: list[Part]) -> str:
    """A space goes outside the pairs that end or begin at it."""
    written: list[str] = []
    left: Part | None = None
    gaps = place = 0
    for part in parts:
        if part is _GAP:
            gaps += 1
            continue
        if part.kind not in (Kind.OPENING, Kind.CLOSING) and part.typed:
            if gaps and left and _needs_space(left, part, are_both_new=gaps > 1):
                written.insert(place, " ")
            left, gaps = part, 0
        written.append(part.typed)
        if part.kind is not Kind.OPENING:
            place = len(written)
    return "".join(written)


def _needs_space(left: Part, right: Part, are_both_new: bool) -> bool:
    last, first = (left.value or left.typed)[-1], (right.value or right.typed)[0]
    ends = left.kind is Kind.ATOM or _ENDS_A_WORD.match(last)
    starts = right.kind is Kind.ATOM or _STARTS_A_WORD.match(first)
    return bool(not _CLINGS.match(first) if are_both_new else ends and starts)
