"""What a user has typed, with the rest of a translation that has the same first words."""

import re
import unicodedata
from collections import Counter
from collections.abc import Callable
from difflib import SequenceMatcher

from lrhiero.corpus.preparing.passage import Passage
from lrhiero.corpus.preparing.protecting.layout import Enclosure, Layout
from lrhiero.corpus.preparing.protecting.literals import MASK
from lrhiero.corpus.preparing.restoring.quotes import DOUBLE_QUOTES, QUOTES, mark_to_match

Reader = Callable[[str], Layout]

_SURE_LENGTH = 3
"""Of letters that are not the same by chance, as at the start of a literal."""
_MAX_ADDED = 40
"""Letters that restoring may put among the typed ones."""


def with_mark_finished(prefix: str, source: Layout) -> str:
    """A prefix that stops within a tag or a literal of the source goes on to the end of it."""
    unused = Counter(_marks(source))
    unused.subtract(_pattern(list(unused)).findall(prefix))
    rests = [
        (length, _fit(mark, prefix[:-length], source), mark[length:])
        for mark in +unused
        for length in range(_SURE_LENGTH if mark[0].isalnum() else 1, len(mark))
        if prefix.endswith(mark[:length]) and not prefix.endswith(tuple(unused))
    ]
    return prefix + max(rests, key=lambda rest: rest[:2], default=(0, 0, ""))[2]


def _fit(mark: str, before: str, source: Layout) -> int:
    """A closing mark fits best after a word, for the pair that was opened last, and else worst."""
    openings = [pair.opening for pair in _pairs(source) if pair.closing == mark != pair.opening]
    if not openings:
        return 0
    if before[-1:].isspace() or _has_just_opened(before, source):
        return -1
    return max(map(before.rfind, openings)) + 1 or -1


def without_pairs(prefix: str, source: Layout) -> str:
    """Search sees no pairs of marks, and a prefix may have only the first of two."""
    marks = [mark for pair in _pairs(source) for mark in (pair.opening, pair.closing)]
    return _pattern(marks).sub("", prefix) + " " * prefix.endswith(tuple(marks))


def without_key(text: str, source: Passage) -> str:
    """Without the mark of the source's menu accelerator. A doubled one is a plain sign."""
    stretches = [segment.stretch for segment in source.segments]
    keys = [key.mark for stretch in stretches for key in stretch.accelerators]
    if len(keys) != 1:
        return text
    marks = _pattern([*_marks(Layout(source.frame, stretches)), keys[0] * 2, keys[0]])
    found = next((mark for mark in marks.finditer(text) if mark[0] == keys[0]), None)
    return text[: found.start()] + text[found.end() :] if found else text


def continued(prefix: str, whole: str, source: str, read: Reader) -> str:
    """The prefix stays as it is. Case, spaces and marks may differ, so only letters are counted."""
    typed, layout = read(prefix), read(whole)
    typed_text = "".join(stretch.text for stretch in typed.stretches)
    whole_text = "".join(stretch.text for stretch in layout.stretches)
    cut = _after_letters(layout, _matching_length(_letters(typed_text), _letters(whole_text)))
    head, tail = whole[:cut], whole[cut:]

    marks = _pattern(_marks(layout))
    owed = Counter(marks.findall(head))
    owed.subtract(marks.findall(prefix))
    for mark, count in (-owed).items():
        tail = tail.replace(f"{mark} " if f" {mark} " in tail else mark, "", count)
    passed = [mark for mark in marks.findall(head) if _take(owed, mark) and mark in source]
    tail = _with_owed(tail, passed, layout)

    last_letter = max((at for at, it in enumerate(typed_text) if it.isalnum()), default=-1)
    signs = marks.sub("", typed_text[last_letter + 1 :])
    for sign in "".join(signs.split()).replace(MASK, ""):
        if _is_same_sign(sign, tail.lstrip()[:1]):
            tail = tail.lstrip()[1:]
    if prefix[-1:].isspace() or _has_just_opened(prefix, layout):
        tail = tail.lstrip()
    if typed_text[-2:].isupper() and len(_letters(typed_text[-2:])) == 2 and prefix[-1].isalpha():
        tail = re.sub(r"^\w+", lambda rest: rest[0].upper(), tail)
    elif prefix[-1:].islower() and head[-1:].isupper():
        tail = re.sub(r"^\w+", lambda rest: rest[0].lower(), tail)
    return prefix + _with_closing_quote(typed_text, tail, marks)


def _with_closing_quote(typed: str, tail: str, marks: re.Pattern[str]) -> str:
    """A quotation is closed in the style in which the user opened it."""
    opened = [sign for sign in typed if sign in DOUBLE_QUOTES]
    text = marks.sub(lambda mark: MASK * len(mark[0]), tail)
    at = next((at for at, sign in enumerate(text) if sign in DOUBLE_QUOTES), None)
    if len(opened) % 2 == 0 or at is None:
        return tail
    return tail[:at] + mark_to_match(opened[-1:], opens=False) + tail[at + 1 :]


def _marks(layout: Layout) -> list[str]:
    marks = [part.strip() for part in layout.frame]
    for stretch in layout.stretches:
        marks += (literal.text for literal in stretch.literals)
        marks += (mark for pair in stretch.enclosures for mark in (pair.opening, pair.closing))
    return [mark for mark in marks if mark]


def _pairs(layout: Layout) -> list[Enclosure]:
    return [pair for stretch in layout.stretches for pair in stretch.enclosures]


def _openings(layout: Layout) -> list[str]:
    return [pair.opening for pair in _pairs(layout) if pair.opening != pair.closing]


def _has_just_opened(text: str, layout: Layout) -> bool:
    """Marks that also close, such as `**`, open where they touch no word on their left."""
    signs = "".join(pair.opening for pair in _pairs(layout) if pair.opening == pair.closing)
    before = text.rstrip(signs)
    is_free = before != text and (not before or before[-1].isspace())
    return is_free or before.endswith(tuple(_openings(layout)))


def _pattern(marks: list[str]) -> re.Pattern[str]:
    return re.compile("|".join(map(re.escape, sorted(marks, key=len, reverse=True))) or "(?!)")


def _take(counts: Counter[str], mark: str) -> bool:
    counts[mark] -= 1
    return counts[mark] >= 0


def _with_owed(tail: str, owed: list[str], layout: Layout) -> str:
    """Marks that the user has passed over follow the current word. A whole pair is left out."""
    closings = set()
    for pair in _pairs(layout):
        closings.add(pair.closing)
        if not Counter((pair.opening, pair.closing)) - Counter(owed):
            owed.remove(pair.opening)
            owed.remove(pair.closing)
    word = re.split(r"\W", tail, maxsplit=1)[0]
    added, rest, openings = "", tail[len(word) :], _openings(layout)
    for mark in owed:
        added += mark if mark in closings or added.endswith(tuple(openings)) else f" {mark}"
    return word + added + (rest.lstrip() if added.endswith(tuple(openings)) else rest)


def _letters(text: str) -> str:
    return "".join(filter(str.isalnum, text.casefold()))


def _matching_length(typed: str, whole: str) -> int:
    """How much of `whole` stands for `typed`. Restoring may have added a word, or taken one out."""
    if whole.startswith(typed):
        return len(typed)
    shared = next(at for at, letter in enumerate(typed) if letter != whole[at : at + 1])
    typed = typed[shared:]
    near = whole[shared : shared + len(typed) + _MAX_ADDED]
    blocks = SequenceMatcher(None, typed, near).get_matching_blocks()
    return shared + max((at + size for _, at, size in blocks if size >= _SURE_LENGTH), default=0)


def _after_letters(layout: Layout, count: int) -> int:
    """The offset in the line after that many letters and digits of its text."""
    offset = 0
    for stretch in layout.stretches:
        for at, character in enumerate(stretch.text):
            if count <= 0:
                return offset
            if letters := len(_letters(character)):
                count, offset = count - letters, stretch.offset_in_line(at) + 1
    return offset


def _is_same_sign(one: str, other: str) -> bool:
    if one in QUOTES and other in QUOTES:
        return True
    return unicodedata.normalize("NFKC", one) == unicodedata.normalize("NFKC", other)
