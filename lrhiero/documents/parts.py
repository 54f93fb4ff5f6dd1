"""What every format is read as: text, and the markup in and round it."""

import unicodedata
from collections.abc import Callable, Iterable, Iterator
from enum import Enum, auto
from itertools import groupby
from typing import NamedTuple

from lrhiero.corpus.preparing.protecting.literals import SYMBOL

LINK = "a"
"""The name of a pair that is a link. Links with no word between them are translated singly."""


class Kind(Enum):
    TEXT = auto()
    SIGN = auto()
    """A character that is spelled in the format's way, as `&amp;` is."""
    SPACE = auto()
    """White space that means one space, such as the end of a wrapped line."""
    ATOM = auto()
    """Is copied, and moves with the words."""
    OPENING = auto()
    CLOSING = auto()
    WALL = auto()
    """Is copied, and ends a sentence."""


class Part(NamedTuple):
    kind: Kind
    typed: str
    value: str = ""
    """A sign's character, an atom's class token, or a pair's name."""
    is_ordered: bool = False
    """For an atom that a program fills in by its place among the others."""


class Content(NamedTuple):
    """Parts that spell a document, or one message or paragraph of it."""

    parts: list[Part]
    escape: Callable[[str], str] = str
    """Spells new text."""
    accepts: Callable[[str, str], bool] | None = None
    """Whether a translation may replace what was typed. It is asked of sentences and the whole."""

    @property
    def typed(self) -> str:
        return "".join(part.typed for part in self.parts)


def sign(typed: str, text: str) -> Part:
    """Search could lose a symbol such as `&copy;`, so that is copied."""
    is_symbol = len(text) != 1 or (not text.isascii() and unicodedata.category(text)[0] == "S")
    return Part(Kind.ATOM, typed, SYMBOL) if is_symbol else Part(Kind.SIGN, typed, text)


def plain_signs(parts: Iterable[Part]) -> set[str]:
    """The characters that the author left as they are."""
    return set().union(*(part.typed for part in parts if part.kind is Kind.TEXT))


def between_walls(parts: Iterable[Part]) -> Iterator[str | list[Part]]:
    """Walls as typed, and what is between them. A mark whose partner is not there is a wall."""
    settled = (part for _, run in groupby(parts, _is_wall) for part in _with_pairs_only(list(run)))
    for is_wall, group in groupby(settled, _is_wall):
        run = list(group)
        yield "".join(part.typed for part in run) if is_wall else run


def _is_wall(part: Part) -> bool:
    return part.kind is Kind.WALL


def _with_pairs_only(parts: list[Part]) -> list[Part]:
    """If marks overlap or lack a partner, none of the pairs round them may move either."""
    opened: list[int] = []
    fixed: set[int] = set()
    for at, part in enumerate(parts):
        if part.kind is Kind.OPENING:
            opened.append(at)
        elif part.kind is Kind.CLOSING and opened and parts[opened[-1]].value == part.value:
            opened.pop()
        elif part.kind is Kind.CLOSING:
            fixed.update(opened, [at])
            opened.clear()
    fixed.update(opened)
    return [Part(Kind.WALL, part.typed) if at in fixed else part for at, part in enumerate(parts)]
