"""Parts as one line for the translator, and its answer as parts again.

Each mark gets a short stand-in that the translator protects, whatever the format's syntax is.
"""

import html
import re
from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator
from itertools import accumulate, pairwise

from lrhiero.corpus.preparing.protecting import literals
from lrhiero.documents.parts import LINK, Kind, Part
from lrhiero.documents.sentences import LINE_END, Span
from lrhiero.documents.typing_habits import respelled, wrapped

_CLOSING = "</g>"
_ATOMS = {
    literals.TEXT: "{{x{}}}",
    literals.NUMBER: "{{count{}}}",
    literals.CODE: "<code>{}</code>",
    literals.ADDRESS: "<http://x.y/{}>",
    literals.SYMBOL: '<img id="{}"/>',
}
_STAND_IN = re.compile(
    r'(<g id="\d+">|</g>|\{(?:x|count)\d+\}|<code>\d+</code>|<http://x\.y/\d+>|<img id="\d+"/>)'
)
_ESCAPE = re.compile("&(?:amp|lt|gt);")
_MARKS = (Kind.ATOM, Kind.OPENING, Kind.CLOSING)
_LETTER = re.compile(r"[^\W\d_]")


class Line:
    """All spans count the characters of `text`."""

    def __init__(self, parts: list[Part]) -> None:
        """They have no walls, and their pairs are well nested."""
        self._parts, self._shown = parts, list(_shown(parts))
        self._starts = [0, *accumulate(map(len, self._shown))]
        self.text = "".join(self._shown)

    def parts(self, start: int, end: int) -> list[Part]:
        """What was typed for a span. A mark belongs to the span in which it starts."""
        found = []
        for at in self._within(start, end):
            part, offset = self._parts[at], self._starts[at]
            if part.kind is Kind.TEXT:
                found.append(Part(Kind.TEXT, part.typed[max(0, start - offset) : end - offset]))
            elif offset >= start:
                found.append(part)
        return found

    def has_marks(self, start: int, end: int) -> bool:
        return bool(self._marks(start, end))

    def has_words(self, start: int, end: int) -> bool:
        return any(_LETTER.search(self.text, *span) for span in self.between_marks(start, end))

    def between_marks(self, start: int, end: int) -> Iterator[Span]:
        for at in self._marks(start, end):
            if start < self._starts[at]:
                yield start, self._starts[at]
            start = self._starts[at + 1]
        if start < end:
            yield start, end

    def enclosed(self, start: int, end: int) -> list[Span]:
        """The insides of its pairs, if a span is one pair, or links and signs. Else nothing."""
        insides: list[Span] = []
        depth, outside, names, done = 0, "", set(), start
        for at in self._marks(start, end):
            part = self._parts[at]
            if part.kind is Kind.OPENING and (depth := depth + 1) == 1:
                outside += self.text[done : self._starts[at]]
                names.add(part.value)
                done = self._starts[at + 1]
            elif part.kind is Kind.CLOSING and (depth := depth - 1) == 0:
                insides.append((done, self._starts[at]))
                done = self._starts[at + 1]
        outside += self.text[done:end]
        is_menu = len(insides) > 1 and names == {LINK} and not _LETTER.search(outside)
        return insides if is_menu or (len(insides) == 1 and not outside) else []

    def restore(self, start: int, end: int, answer: str) -> list[Part] | None:
        """None unless each mark is there once, in the same pair, and no pair is empty."""
        marks, source = self._marks(start, end), self.parts(start, end)
        if LINE_END.findall(answer) != LINE_END.findall(self.text, start, end):
            return None
        parts = self._with_marks(answer, marks) if marks else [Part(Kind.TEXT, answer)]
        if parts is None or not answer.strip():
            return None
        if marks and not self._is_markup(start, end):
            parts = list(map(_unescaped, parts))
        if _empty_pairs(parts) > _empty_pairs(source):
            return None
        return wrapped(respelled(parts, source), source)

    def _within(self, start: int, end: int) -> range:
        if start >= end:
            return range(0)
        return range(bisect_right(self._starts, start) - 1, bisect_left(self._starts, end))

    def _marks(self, start: int, end: int) -> list[int]:
        return [at for at in self._within(start, end) if self._parts[at].kind in _MARKS]

    def _is_markup(self, start: int, end: int) -> bool:
        """Whether the text itself has tags or entities, as a program's message may."""
        spans = self.between_marks(start, end)
        return any(literals.XML.search(self.text, *span) for span in spans)

    def _with_marks(self, answer: str, marks: list[int]) -> list[Part] | None:
        pieces = _STAND_IN.split(answer)
        stand_ins = [self._shown[at] for at in marks]
        parents = _parents(stand_ins)
        if parents is None or _parents(pieces[1::2]) != parents:
            return None
        own, closings = {}, {}
        opened: list[str] = []
        for stand_in, at in zip(stand_ins, marks, strict=True):
            if stand_in == _CLOSING:
                closings[opened.pop()] = self._parts[at]
                continue
            own[stand_in] = self._parts[at]
            opened += [stand_in] * (own[stand_in].kind is Kind.OPENING)
        ordered = [stand_in for stand_in in own if own[stand_in].is_ordered]
        if ordered != [each for each in pieces[1::2] if each in own and own[each].is_ordered]:
            return None
        parts = [Part(Kind.TEXT, pieces[0])]
        for stand_in, text in zip(pieces[1::2], pieces[2::2], strict=True):
            part = closings[opened.pop()] if stand_in == _CLOSING else own[stand_in]
            opened += [stand_in] * (part.kind is Kind.OPENING)
            parts += part, Part(Kind.TEXT, text)
        return [part for part in parts if part.typed]


def _shown(parts: Iterable[Part]) -> Iterator[str]:
    number = 0
    for part in parts:
        match part.kind:
            case Kind.OPENING:
                yield f'<g id="{(number := number + 1)}">'
            case Kind.CLOSING:
                yield _CLOSING
            case Kind.ATOM:
                yield _ATOMS[part.value].format(number := number + 1)
            case Kind.SPACE:
                yield " "
            case _:
                yield part.value or part.typed


def _unescaped(part: Part) -> Part:
    """The translator escapes signs for the stand-ins' sake."""
    if part.kind is not Kind.TEXT:
        return part
    return Part(Kind.TEXT, _ESCAPE.sub(lambda found: html.unescape(found[0]), part.typed))


def _parents(stand_ins: Iterable[str]) -> dict[str, str] | None:
    """The pair that each lies in. None if one comes twice, or the pairs are not whole."""
    parents, opened = {}, [""]
    for stand_in in stand_ins:
        if stand_in == _CLOSING:
            if not opened.pop():
                return None
            continue
        if stand_in in parents:
            return None
        parents[stand_in] = opened[-1]
        opened += [stand_in] * stand_in.startswith("<g")
    return parents if len(opened) == 1 else None


def _empty_pairs(parts: list[Part]) -> int:
    kinds = [part.kind for part in parts if part.typed.strip()]
    return list(pairwise(kinds)).count((Kind.OPENING, Kind.CLOSING))
