"""What a user has typed, with the rest of a translation that has the same first words."""

import re
import unicodedata
from collections import Counter
from collections.abc import Callable

from lrhiero.corpus.preparing.protecting.layout import Layout
from lrhiero.corpus.preparing.protecting.literals import MASK
from lrhiero.corpus.preparing.restoring.quotes import QUOTES

Reader = Callable[[str], Layout]

_SURE_LENGTH = 3
"""Of the start of a literal that begins as a word does."""


def with_mark_finished(prefix: str, source: Layout) -> str:
    """A prefix that stops within a tag or a literal of the source goes on to the end of it."""
    unused = Counter(_marks(source))
    unused.subtract(_pattern(list(unused)).findall(prefix))
    rests = [
        (length, mark[length:])
        for mark in +unused
        for length in range(_SURE_LENGTH if mark[0].isalnum() else 1, len(mark))
        if prefix.endswith(mark[:length]) and not prefix.endswith(tuple(unused))
    ]
    return prefix + max(rests, key=lambda rest: rest[0], default=(0, ""))[1]


def without_pairs(prefix: str, source: Layout) -> str:
    """Search sees no pairs of marks, and a prefix may have only the first of two."""
    pairs = (pair for stretch in source.stretches for pair in stretch.enclosures)
    marks = [mark for pair in pairs for mark in (pair.opening, pair.closing)]
    return _pattern(marks).sub("", prefix) + " " * prefix.endswith(tuple(marks))


def continued(prefix: str, whole: str, read: Reader) -> str:
    """The prefix stays as it is. Case, spaces and marks may differ, so only letters are counted."""
    typed, layout = read(prefix), read(whole)
    typed_text = "".join(stretch.text for stretch in typed.stretches)
    cut = _after_letters(layout, _count_letters(typed_text))
    head, tail = whole[:cut], whole[cut:]

    marks = _pattern(_marks(layout))
    owed = Counter(marks.findall(head))
    owed.subtract(marks.findall(prefix))
    for mark, count in (-owed).items():
        tail = tail.replace(f"{mark} " if f" {mark} " in tail else mark, "", count)
    tail = _with_owed(tail, [mark for mark in marks.findall(head) if _take(owed, mark)], layout)

    last_letter = max((at for at, it in enumerate(typed_text) if it.isalnum()), default=-1)
    for sign in "".join(typed_text[last_letter + 1 :].split()).replace(MASK, ""):
        if _is_same_sign(sign, tail.lstrip()[:1]):
            tail = tail.lstrip()[1:]
    if prefix[-1:].isspace() or prefix.endswith(tuple(_openings(layout))):
        tail = tail.lstrip()
    if typed_text[-2:].isupper() and _count_letters(typed_text[-2:]) == 2 and prefix[-1].isalpha():
        tail = re.sub(r"^\w+", lambda rest: rest[0].upper(), tail)
    return prefix + tail


def _marks(layout: Layout) -> list[str]:
    marks = [part.strip() for part in layout.frame]
    for stretch in layout.stretches:
        marks += (literal.text for literal in stretch.literals)
        marks += (mark for pair in stretch.enclosures for mark in (pair.opening, pair.closing))
    return [mark for mark in marks if mark]


def _openings(layout: Layout) -> list[str]:
    pairs = (pair for stretch in layout.stretches for pair in stretch.enclosures)
    return [pair.opening for pair in pairs if pair.opening != pair.closing]


def _pattern(marks: list[str]) -> re.Pattern[str]:
    return re.compile("|".join(map(re.escape, sorted(marks, key=len, reverse=True))) or "(?!)")


def _take(counts: Counter[str], mark: str) -> bool:
    counts[mark] -= 1
    return counts[mark] >= 0


def _with_owed(tail: str, owed: list[str], layout: Layout) -> str:
    """Marks that the user has passed over follow the current word. A whole pair is left out."""
    closings = set()
    for stretch in layout.stretches:
        for pair in stretch.enclosures:
            closings.add(pair.closing)
            if not Counter((pair.opening, pair.closing)) - Counter(owed):
                owed.remove(pair.opening)
                owed.remove(pair.closing)
    word = re.split(r"\W", tail, maxsplit=1)[0]
    added, rest, openings = "", tail[len(word) :], _openings(layout)
    for mark in owed:
        added += mark if mark in closings or added.endswith(tuple(openings)) else f" {mark}"
    return word + added + (rest.lstrip() if added.endswith(tuple(openings)) else rest)


def _count_letters(text: str) -> int:
    return sum(map(str.isalnum, text.casefold()))


def _after_letters(layout: Layout, count: int) -> int:
    """The offset in the line after that many letters and digits of its text."""
    offset = 0
    for stretch in layout.stretches:
        for at, character in enumerate(stretch.text):
            if count <= 0:
                return offset
            if letters := _count_letters(character):
                count, offset = count - letters, stretch.offset_in_line(at) + 1
    return offset


def _is_same_sign(one: str, other: str) -> bool:
    if one in QUOTES and other in QUOTES:
        return True
    return unicodedata.normalize("NFKC", one) == unicodedata.normalize("NFKC", other)
