"""Where a line's text, literals and marks lie, for those who cut it before it is translated."""

from collections.abc import Iterator
from typing import NamedTuple

from lrhiero.corpus.preparing.protecting.layout import Cutter, settled_pieces
from lrhiero.corpus.preparing.protecting.scanning import Judge, Piece, Role


class Placed(NamedTuple):
    piece: Piece
    start: int
    end: int
    is_in_pair: bool
    """Whether a pair of marks is open before it."""
    is_in_choice: bool
    """Likewise a choice of ICU or Java."""

    @property
    def is_enclosed(self) -> bool:
        return self.is_in_pair or self.is_in_choice

    @property
    def opens_choice(self) -> bool:
        return _braces_opened(self.piece) > 0


def outline(line: str, judge: Judge, cutter: Cutter | None = None) -> Iterator[Placed]:
    """Pieces that spell the line, with the roles that they have in translation."""
    start = pairs = braces = 0
    for piece in settled_pieces(line, judge, cutter):
        if (end := start + len(piece.typed)) > start:
            yield Placed(piece, start, end, pairs > 0, braces > 0)
        pairs += (piece.role is Role.OPENING) - (piece.role is Role.CLOSING)
        start, braces = end, max(0, braces + _braces_opened(piece))


def _braces_opened(piece: Piece) -> int:
    """Of the walls, only those of a choice have unequal numbers of braces."""
    if piece.role is not Role.WALL or not piece.typed.startswith(("{", "}")):
        return 0
    return piece.typed.count("{") - piece.typed.count("}")
