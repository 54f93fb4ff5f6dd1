"""Menu accelerators, as in `&Open`, `Save _As`, `~Edit` and `保存(&S)`, and names that look so."""

import re
from collections.abc import Callable
from typing import NamedTuple

MAX_LABEL_WORDS = 8

_MARKED_WORD = re.compile(r"([^\W\d_]*)(&amp;|[&_~])([^\W_][^\s&_.]*)")


class Accelerator(NamedTuple):
    mark: str
    letter: str
    at: int
    """The place of the letter in a text, or of its word in a segment."""
    is_appended: bool


class MarkedWord(NamedTuple):
    before: str
    mark: str
    after: str

    @classmethod
    def parse(cls, text: str) -> "MarkedWord | None":
        found = _MARKED_WORD.fullmatch(text)
        return cls(*found.groups()) if found else None

    def is_accelerated(self, line: str, knows: Callable[[str], bool]) -> bool:
        """As against `AT&T`, `file_name` and `_private`. `knows` tells the language's words."""
        before, mark, after = self
        is_label = _is_label(line)
        if mark in ("~", "&amp;") and not is_label:
            return False
        if not before:
            if mark == "&":
                return is_label or after[0].isupper()
            return after.istitle() or (is_label and knows(after))
        if not after[0].islower():
            return False
        if mark != "_":
            return knows(before + after) or (is_label and before.istitle())
        has_two_words = len(before) > 1 and len(after) > 1 and knows(before) and knows(after)
        return is_label and knows(before + after) and (before[0].isupper() or not has_two_words)


def _is_label(line: str) -> bool:
    words = line.split(maxsplit=MAX_LABEL_WORDS)
    is_sentence = words[-1].endswith(".") and not words[-1].endswith("..")
    return len(words) <= MAX_LABEL_WORDS and not is_sentence
