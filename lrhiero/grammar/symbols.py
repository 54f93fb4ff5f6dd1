"""How the sides of a rule are spelled in a grammar table: `ne [X,1] pas`.

A word that could be taken for a gap gets a leading backslash, so any word can stand in a rule.
"""

import re
from typing import NamedTuple

_BRACKETED = re.compile(r"\\*\[.+\]", re.DOTALL)


class Gap(NamedTuple):
    label: str
    number: int
    """From 1, in source order."""


def escape(word: str) -> str:
    return "\\" + word if _BRACKETED.fullmatch(word) else word


def parse_side(side: str) -> list[str | Gap]:
    return [_parse_symbol(token) for token in side.split(" ") if token]


def format_side(symbols: list[str | Gap]) -> str:
    return " ".join(
        escape(symbol) if isinstance(symbol, str) else f"[{symbol.label},{symbol.number}]"
        for symbol in symbols
    )


def _parse_symbol(token: str) -> str | Gap:
    if not _BRACKETED.fullmatch(token):
        return token
    if token.startswith("\\"):
        return token[1:]
    label, _, number = token[1:-1].rpartition(",")
    return Gap(label, int(number))
