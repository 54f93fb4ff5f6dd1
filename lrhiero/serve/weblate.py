"""What Weblate needs beyond LibreTranslate's API."""

import re
from collections.abc import Sequence

_STAND_IN = re.compile(r"\[(X\d+X)\]")
"""Weblate sends one for each placeholder, and puts that back only if it comes back whole."""
_PROTECTED = re.compile(r"\{(X\d+X)\}")


def is_trial(texts: Sequence[str], source: str, target: str) -> bool:
    """Weblate saves an address only if this is answered, whatever languages the server lists."""
    return (list(texts), source, target) == (["test"], "en", "de")


def protected(text: str) -> str:
    """With its stand-ins in braces, as placeholders, unless that could not be undone."""
    return text if _PROTECTED.search(text) else _STAND_IN.sub(r"{\1}", text)


def restored(translation: str, text: str) -> str:
    return translation if _PROTECTED.search(text) else _PROTECTED.sub(r"[\1]", translation)
