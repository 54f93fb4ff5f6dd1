"""Telling sentences from the keys, numbers and notes that stand beside them."""

import re
from collections.abc import Iterable

KEYS, IDS = "keys", "numbers or ids"

_KEY = re.compile(r"(?=[!-~]+\Z).*?(?:[^\W_][._/:#]+[^\W_]|[a-z][A-Z]|[a-z]-[a-z\d])")
_NUMBERED = re.compile(r"[\W\d_]+\Z|(?=[!-~]+\Z)\D*\d|\d[\d:./ T-]+\d\w*\Z")
_NOTE = re.compile(r"\bCC[- ]?(BY|0)\b|licen[cs]e|attribution|copyright|©|public domain", re.I)
_MOST = 0.8
_MAX_CHARACTERS = 200


def are_keys(cells: Iterable[str]) -> bool:
    """Such as `menu.open` and `saveAs`. Some keys of any catalog are plain words."""
    filled = _filled(cells)
    keys = sum(_KEY.match(cell) is not None for cell in filled)
    return 2 * keys > len(filled) and 10 * sum(" " in cell for cell in filled) <= len(filled)


def other_than_text(cells: Iterable[str]) -> str | None:
    """What they are, if they belong to no language."""
    filled = _filled(cells)
    if not filled:
        return "nothing"
    if are_keys(filled):
        return KEYS
    if sum(_NUMBERED.match(cell) is not None for cell in filled) >= _MOST * len(filled):
        return IDS
    if sum(_NOTE.search(cell) is not None for cell in filled) >= _MOST * len(filled):
        return "licence notes"
    return None


def are_labels(cells: Iterable[str], beside: int) -> bool:
    """Few values, such as domains or states, `beside` a column with so many distinct ones."""
    return 3 * len(set(_filled(cells))) <= beside


def _filled(cells: Iterable[str]) -> list[str]:
    return [text for cell in cells if (text := cell.strip()[:_MAX_CHARACTERS])]
