"""The space between words: by the language, but as typed round quotes, signs and copied text."""

import re
import unicodedata

from lrhiero.corpus.preparing.detokenizer import Detokenizer, is_unspaced, kind_of
from lrhiero.corpus.preparing.protecting.literals import MASK, SYMBOL
from lrhiero.corpus.preparing.restoring.draft import Draft, is_word
from lrhiero.corpus.preparing.restoring.quotes import QUOTES, are_paired, roles_in
from lrhiero.corpus.reading.text import NO_BREAK_SPACES

_KEPT_GAPS = ("", *NO_BREAK_SPACES)
_BY_LANGUAGE = QUOTES | frozenset(".,:;!?%…¿¡–—")
"""Each language has its own way with these, whatever the source does."""


def gaps_of(draft: Draft, detokenizer: Detokenizer) -> list[str]:
    """What stands before each word."""
    words, origins = draft.words, draft.origins
    opens = _quote_roles(draft)
    gaps = detokenizer.gaps(words, {at: role for at, role in opens.items() if words[at] in "\"'"})
    typed_gaps = draft.segment.gaps
    for at, origin in origins.items():
        for right, source in ((at, origin), (at + 1, origin + 1)):
            if 0 < right < len(words) and 0 < source < len(typed_gaps):
                gap = typed_gaps[source] if typed_gaps[source] in _KEPT_GAPS else " "
                if gap != gaps[right] and _is_as_typed(draft, right, source):
                    gaps[right] = gap
    for sign in filter(words.__contains__, "%$"):
        # Before a letter it would make a placeholder.
        if not re.search(rf"\{sign}(?:[^\W\d]|{MASK})", draft.segment.stretch.text):
            for at, word in enumerate(words[1:], 1):
                is_letter = word[0].isascii() and word[0].isalpha()
                if words[at - 1] == sign and (is_letter or at in draft.literals):
                    gaps[at] = gaps[at] or " "
    for at, role in opens.items():
        if words[at] in "\"'" or (at in origins and not detokenizer.has_seen(words[at])):
            _space_quote(gaps, words, at, role)
    for at in draft.spaced - {0, len(words)}:
        gaps[at] = " "
    return gaps


def _is_as_typed(draft: Draft, right: int, source_right: int) -> bool:
    """Whether a source word's gap holds for this word. It, or the one before, is carried over."""
    segment, words, origins = draft.segment, draft.words, draft.origins
    left, source_left = right - 1, source_right - 1
    has_left, has_right = origins.get(left) == source_left, origins.get(right) == source_right
    marks = [at for at in (left, right) if _goes_by_language(words[at])]
    if has_left and has_right:
        is_one_script = is_unspaced(words[left]) == is_unspaced(words[right])
        return is_one_script and all(_is_inside_a_word(draft, at, origins[at]) for at in marks)

    own, other = (left, right) if has_left else (right, left)
    source_other = source_right if has_left else source_left
    if marks or kind_of(words[other]) != kind_of(segment.words[source_other]):
        return False
    if own not in draft.literals:
        return not is_word(words[own]) and words[own] in draft.all_kept
    # What touched another literal must not touch the word that has come between them.
    touches_a_word = source_other not in segment.literals and other not in draft.literals
    return bool(segment.gaps[source_right]) or touches_a_word or words[own] == SYMBOL


def _goes_by_language(word: str) -> bool:
    sign = word[0]
    if sign.isalnum():
        return False
    is_wide = unicodedata.east_asian_width(sign) in "WF"
    return not is_word(word) and (
        sign in _BY_LANGUAGE or is_wide or unicodedata.category(sign) == "Sc"
    )


def _is_inside_a_word(draft: Draft, at: int, source: int) -> bool:
    """As the colon in `a:b`, when all three are carried over."""
    segment, origins = draft.segment, draft.origins
    if origins.get(at - 1) != source - 1 or origins.get(at + 1) != source + 1:
        return False
    is_closed_up = not (segment.gaps[source] or segment.gaps[source + 1])
    has_words = draft.is_word(at - 1) and draft.is_word(at + 1)
    return is_closed_up and has_words and draft.words[at] in ".:;!?'"


def _quote_roles(draft: Draft) -> dict[int, bool]:
    """Whether each quotation mark opens, where counting them from the left would not tell."""
    if QUOTES.isdisjoint(draft.words) or not (roles := roles_in(draft.segment)):
        return {}
    ours = [at for at, word in enumerate(draft.words) if word in QUOTES]
    typed = list(roles.values())
    if len(ours) == len(roles):
        if are_paired(typed):
            typed = [number % 2 == 0 for number in range(len(ours))]
        return {at: role for at, role in zip(ours, typed, strict=True) if role is not None}
    if are_paired(typed) and len(ours) % 2 == 0:
        return {}
    linked = ((at, roles.get(source)) for at in ours for source in sorted(draft.sources[at]))
    return {at: role for at, role in linked if role is not None}


def _space_quote(gaps: list[str], words: list[str], at: int, opens: bool) -> None:
    inner, outer, neighbour = (at + 1, at, at - 1) if opens else (at, at + 1, at + 1)
    if inner < len(gaps):
        gaps[inner] = ""
    if 0 < outer < len(gaps) and not gaps[outer] and not is_unspaced(words[neighbour]):
        is_clitic = words[neighbour][-1 if opens else 0] in "'’"
        if (is_word(words[neighbour]) and not is_clitic) or (
            opens and words[neighbour] in ".,:;!?"
        ):
            gaps[outer] = " "
