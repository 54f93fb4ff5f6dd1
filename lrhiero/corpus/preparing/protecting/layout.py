"""A line as stretches of text to translate, in a frame of marks that stay where they are."""

import re
from bisect import bisect_left, bisect_right
from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from itertools import groupby, pairwise
from typing import NamedTuple

from lrhiero.corpus.preparing.protecting import literals
from lrhiero.corpus.preparing.protecting.accelerators import Accelerator
from lrhiero.corpus.preparing.protecting.scanning import (
    BLOCKS,
    IN_A_SENTENCE,
    Judge,
    Piece,
    Role,
    may_have_marks,
    scan,
)

MAX_DEPTH = 32
"""A pair of marks that lies deeper in others stays where it is."""

_INLINE = "a abbr b big cite del em font g i ins mark q s small span strike strong sub sup u"
_INLINE_TAGS = frozenset(f"<{name}" for name in _INLINE.split(" "))

_OF_PAIRS = (Role.OPENING, Role.CLOSING, Role.EITHER)

_LEADING_PUNCTUATION = re.compile(r"([.,;:!?]+)(\s+)(?=\w)")

Cutter = Callable[[str], list[str]]
"""Gives the parts of a text, and between each two of them what parts them."""


class Literal(NamedTuple):
    text: str
    token: str
    """Of its class."""


class Enclosure(NamedTuple):
    """A pair of marks, round a span of a text's characters or of a segment's words."""

    opening: str
    closing: str
    start: int
    end: int
    parent: int | None
    """The number of the pair that it lies in, which comes earlier."""


@dataclass(slots=True)
class Stretch:
    text: str = ""
    """Without marks, and with a mask for each literal."""
    literals: list[Literal] = field(default_factory=list)
    enclosures: list[Enclosure] = field(default_factory=list)
    accelerators: list[Accelerator] = field(default_factory=list)
    spellings: dict[str, str] = field(default_factory=dict)
    """How words with entities for their letters were typed."""
    places: list[tuple[int, int]] = field(default_factory=lambda: [(0, 0)])
    """Offsets in `text`, with their offsets in the line."""
    continues: bool = False
    """Whether it starts in the middle of a sentence."""

    def offset_in_line(self, offset: int) -> int:
        own, in_line = self.places[bisect_right(self.places, offset, key=lambda p: p[0]) - 1]
        return in_line + offset - own


class Layout(NamedTuple):
    frame: list[str]
    """What stands before, between and after the stretches."""
    stretches: list[Stretch]

    @classmethod
    def plain(cls, line: str) -> "Layout":
        return cls(["", ""], [Stretch(line)])


def lay_out(line: str, judge: Judge | None, cutter: Cutter | None = None) -> Layout:
    """Without a judge nothing is protected. A cutter makes further stretches, as of sentences."""
    if not (cutter or (judge and may_have_marks(line))):
        return Layout.plain(line)
    pieces = settled_pieces(line, judge, cutter)
    if len(pieces) > 1:
        pieces = list(_with_punctuation_held(pieces))

    frame, stretches, offset, continues = [""], [], 0, False
    for is_wall, group in groupby(pieces, lambda piece: piece.role is Role.WALL):
        run = list(group)
        typed = "".join(piece.typed for piece in run)
        if is_wall or not any(map(_has_content, run)):
            frame[-1] += typed
        else:
            frame[-1] += typed[: len(typed) - len(typed.lstrip())]
            stretches.append(_stretch_of(run, offset, continues))
            frame.append(typed[len(typed.rstrip()) :])
        offset, continues = offset + len(typed), run[-1].value == IN_A_SENTENCE
    # White space at the ends of a line counts only as the indentation of a mark.
    frame[0], frame[-1] = frame[0] if frame[0].strip() else "", frame[-1].rstrip()
    return Layout(frame, stretches)


def settled_pieces(line: str, judge: Judge | None, cutter: Cutter | None) -> list[Piece]:
    """Each opening mark among them has its closing one, and no wall stands between the two."""
    pieces = scan(line, judge) if judge else [Piece(Role.TEXT, line, line)]
    if cutter:
        pieces = [part for piece in pieces for part in _cut(piece, cutter)]
    if any(piece.role in _OF_PAIRS for piece in pieces):
        _settle_pairs(pieces)
    return pieces


def _cut(piece: Piece, cutter: Cutter) -> Iterator[Piece]:
    if piece.role is not Role.TEXT or piece.typed != piece.value:
        yield piece
        return
    for number, part in enumerate(cutter(piece.typed)):
        yield Piece(Role.WALL if number % 2 else Role.TEXT, part, part)


def _with_punctuation_held(pieces: list[Piece]) -> Iterator[Piece]:
    """What follows a wall closes the text before it, so search must not move it further on."""
    yield pieces[0]
    for before, piece in pairwise(pieces):
        follows_a_wall = before.role is Role.WALL and piece.role is Role.TEXT
        if follows_a_wall and (found := _LEADING_PUNCTUATION.match(piece.typed)):
            marks, gap, rest = found[1], found[2], piece.typed[found.end() :]
            yield Piece(Role.TEXT, marks, marks)
            yield Piece(Role.WALL, gap, IN_A_SENTENCE if marks == "," else "")
            yield Piece(Role.TEXT, rest, rest)
        else:
            yield piece


def _has_content(piece: Piece) -> bool:
    return piece.role is Role.LITERAL or (piece.role is Role.TEXT and bool(piece.value.strip()))


def _settle_pairs(pieces: list[Piece]) -> None:
    """Leave only well-nested pairs with something to translate, and no wall, between them."""
    pairs = _match(pieces)
    paired = {at for pair in pairs for at in pair}
    for at, piece in enumerate(pieces):
        if piece.role in _OF_PAIRS and at not in paired:
            _settle_single(pieces, at)
    for start, end in pairs:
        if pieces[start].value[1:] in BLOCKS:
            pieces[start].role = pieces[end].role = Role.WALL
    # Fields of a record, as in `<name>…</name><city>…</city>`.
    for (start, end), (following, last) in pairwise(sorted(pairs)):
        names = pieces[start].value, pieces[following].value
        if following == end + 1 and all(n[0] == "<" and n not in _INLINE_TAGS for n in names):
            for at in (start, end, following, last):
                pieces[at].role = Role.WALL
    # Inner pairs come first. A wall is found by the one round it, and makes walls of that one too.
    walls = [at for at, piece in enumerate(pieces) if piece.role is Role.WALL]
    for start, end in pairs:
        if (next_wall := bisect_left(walls, start)) < len(walls) and walls[next_wall] <= end:
            pieces[start].role = pieces[end].role = Role.WALL
        elif not any(_has_content(pieces[at]) for at in range(start + 1, end)):
            typed = "".join(piece.typed for piece in pieces[start : end + 1])
            pieces[start : end + 1] = [Piece(Role.TEXT, "") for _ in range(start, end + 1)]
            pieces[start] = Piece(Role.LITERAL, typed, literals.SYMBOL)


def _match(pieces: list[Piece]) -> list[tuple[int, int]]:
    """The places of each pair's marks, in the order of the closing ones."""
    pairs: list[tuple[int, int]] = []
    opened: list[int] = []
    waiting: Counter[str] = Counter()
    for at, piece in enumerate(pieces):
        role = piece.role
        if role is Role.EITHER:
            # The signs of one run all do the same.
            follows_its_like = bool(opened) and opened[-1] == at - 1
            role = Role.CLOSING if waiting[piece.value] and not follows_its_like else Role.OPENING
        if role is Role.OPENING:
            opened.append(at)
            waiting[piece.value] += 1
        elif role is Role.CLOSING and waiting[piece.value]:
            while pieces[start := opened.pop()].value != piece.value:
                waiting[pieces[start].value] -= 1
            waiting[piece.value] -= 1
            is_deep = len(opened) >= MAX_DEPTH
            pieces[start].role = Role.WALL if is_deep else Role.OPENING
            piece.role = Role.WALL if is_deep else Role.CLOSING
            pairs.append((start, at))
    return pairs


def _settle_single(pieces: list[Piece], at: int) -> None:
    """A tag without a partner is markup if it touches its text, and else a word like `<name>`."""
    piece = pieces[at]
    if piece.value[0] != "<" and (piece.value != "[" or piece.role is Role.OPENING):
        is_bracketed = len(piece.value) > 1 and piece.value[0] == "["
        piece.role = Role.LITERAL if is_bracketed else Role.TEXT
        piece.value = literals.CODE if is_bracketed else piece.typed
        return
    if piece.role is Role.OPENING:
        touched = pieces[at + 1].typed[:1] if at + 1 < len(pieces) else ""
        is_markup = touched.isalnum() or touched == "<" or (not at and piece.value[1:] in BLOCKS)
    else:
        is_markup = piece.value != "[" and bool(at) and not pieces[at - 1].typed[-1:].isspace()
    piece.role, piece.value = Role.WALL if is_markup else Role.LITERAL, literals.TEXT


def _stretch_of(pieces: list[Piece], offset: int, continues: bool) -> Stretch:
    stretch, parts, length = Stretch(places=[], continues=continues), [], 0
    opened: list[int] = []
    for piece in pieces:
        part = ""
        if piece.role is Role.TEXT:
            part = piece.value
            if piece.typed != part:
                stretch.spellings[part] = piece.typed
        elif piece.role is Role.LITERAL:
            part = literals.MASK
            stretch.literals.append(Literal(piece.typed, piece.value))
        elif piece.role is Role.OPENING:
            parent = opened[-1] if opened else None
            opened.append(len(stretch.enclosures))
            stretch.enclosures.append(Enclosure(piece.typed, "", length, length, parent))
        elif piece.role is Role.CLOSING:
            enclosure = stretch.enclosures[number := opened.pop()]
            stretch.enclosures[number] = enclosure._replace(closing=piece.typed, end=length)
        else:
            mark = piece.typed[1:-2] if piece.typed[0] in "(（" else piece.typed
            stretch.accelerators.append(Accelerator(mark, piece.value, length, piece.typed != mark))
        if part:
            stretch.places.append((length, offset))
        parts.append(part)
        length, offset = length + len(part), offset + len(piece.typed)
    stretch.text = "".join(parts)
    return stretch
