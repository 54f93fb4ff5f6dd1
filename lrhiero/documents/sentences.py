"""Finding the sentences of a text, without cutting into what is protected."""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from itertools import accumulate, groupby, pairwise

import sentencex

from lrhiero.config.languages import UNDETERMINED, base_language
from lrhiero.corpus.preparing.protecting.outline import Placed, outline
from lrhiero.corpus.preparing.protecting.scanning import Role
from lrhiero.corpus.preparing.source_words import SourceWords

Span = tuple[int, int]

LINE_END = re.compile(r"\r\n|[\n\r\v\f\x1c-\x1e\x85\u2028\u2029]")

_GAP = re.compile(rf"((?:{LINE_END.pattern}|\t| {{3}})\s*)")
_GAP_AFTER_OPTIONS = re.compile(rf"((?:{LINE_END.pattern}|\t| {{2}})\s*)")
"""In a program's help, two spaces part an option from what it does."""
_OPTION = re.compile(r"\s+--?\w")
_MARK_OF_MANY_LINES = ("<", "{", "}", "```")
_HALF_A_CHARACTER = re.compile(r"[\ud800-\udfff]")
_NEEDS_NO_SPACE = re.compile(r"[。！？｡][^\w\s]*\Z")
_MAY_END_A_SENTENCE = re.compile(r"[^\w\s,]")


def split_sentences(text: str, language: str | None) -> list[Span]:
    """The start and end of each sentence, in order.

    A line end, a tab or three spaces end a sentence too. What lies outside the spans is to be
    copied: it is white space, or a mark that stays in its place, such as `<p>` or a list's bullet.
    """
    spans = []
    for start, pieces in _outlines(text, language):
        for is_frame, run in groupby(pieces, _is_frame):
            if not is_frame:
                found = _sentences(list(run), base_language(language or UNDETERMINED))
                spans += [stripped(text, start + first, start + last) for first, last in found]
    return [(start, end) for start, end in spans if start < end]


def unprotected_spans(text: str, language: str | None) -> Iterator[Span]:
    """The stretches between all marks, literals and line ends."""
    for start, pieces in _outlines(text, language):
        for is_text, group in groupby(pieces, _is_in_words):
            if is_text:
                run = list(group)
                yield start + run[0].start, start + run[-1].end


def stripped(text: str, start: int, end: int) -> Span:
    part = text[start:end]
    start += len(part) - len(part.lstrip())
    return start, start + len(part.strip())


def _outlines(text: str, language: str | None) -> Iterator[tuple[int, Iterator[Placed]]]:
    judge = SourceWords(language or UNDETERMINED)
    for start, end in _lines(text, judge):
        gap = _GAP_AFTER_OPTIONS if _OPTION.match(text, start, end) else _GAP
        if start < end:
            yield start, outline(text[start:end], judge, gap.split)


def _lines(text: str, judge: SourceWords) -> Iterator[Span]:
    """A line goes on while a tag, a comment, fenced code or a choice is open."""
    ends = list(LINE_END.finditer(text))
    if ends and any(map(text.__contains__, _MARK_OF_MANY_LINES)):
        inner = {
            found.start()
            for placed in outline(text, judge)
            if placed.is_in_choice
            or (not _is_in_words(placed) and placed.piece.typed.startswith(_MARK_OF_MANY_LINES))
            for found in LINE_END.finditer(text, placed.start, placed.end)
        }
        ends = [found for found in ends if found.start() not in inner]
    start = 0
    for found in ends:
        yield start, found.start()
        start = found.end()
    yield start, len(text)


def _is_frame(placed: Placed) -> bool:
    return placed.piece.role is Role.WALL and not (placed.is_enclosed or placed.opens_choice)


def _is_in_words(placed: Placed) -> bool:
    return placed.piece.role in (Role.TEXT, Role.ACCELERATOR)


def _sentences(pieces: list[Placed], language: str) -> Iterator[Span]:
    """The library sees the text as a reader would: without marks, and a name for each literal."""
    shown = list(map(_shown, pieces))
    starts = [0, *accumulate(map(len, shown))]
    cuts = (_cut_near(end, pieces, starts) for end in _ends("".join(shown), language))
    return pairwise([pieces[0].start, *filter(None, cuts), pieces[-1].end])


def _shown(placed: Placed) -> str:
    if placed.piece.role is Role.TEXT:
        return _HALF_A_CHARACTER.sub("?", placed.piece.typed)
    return {Role.LITERAL: "Name", Role.WALL: " "}.get(placed.piece.role, "")


def _ends(text: str, language: str) -> Iterator[Span]:
    """The white space after each sentence but the last."""
    if not _MAY_END_A_SENTENCE.search(text.rstrip()[:-1]):
        return
    found = sentencex.get_sentence_boundaries(language, text)
    spans = [stripped(text, each["start_index"], each["end_index"]) for each in found]
    for (first, end), (start, _) in pairwise(span for span in spans if span[0] < span[1]):
        is_abbreviation = text[end - 1] == "." and text[start].islower()
        is_parted = end < start or _NEEDS_NO_SPACE.search(text, max(first, end - 5), end)
        if is_parted and not is_abbreviation:
            yield end, start


def _cut_near(gap: Span, pieces: list[Placed], starts: list[int]) -> int | None:
    """The first place in the line that a gap in the shown text has outside all pairs."""
    first, last = max(0, bisect_left(starts, gap[0]) - 1), bisect_right(starts, gap[1])
    for at, placed in enumerate(pieces[first:last], first):
        if not placed.is_enclosed and placed.piece.role is Role.TEXT:
            return placed.start + max(0, gap[0] - starts[at])
        following = pieces[at + 1] if at + 1 < len(pieces) else None
        if following and not following.is_enclosed and starts[at + 1] <= gap[1]:
            return placed.end
    return None
