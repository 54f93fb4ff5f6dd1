"""How much text there is."""

from collections.abc import Iterable
from typing import NamedTuple


class TextSize(NamedTuple):
    sentences: int
    source_words: int
    target_words: int

    @staticmethod
    def of_target(lines: Iterable[str]) -> "TextSize":
        sentences = words = 0
        for line in lines:
            sentences += 1
            words += line.count(" ") + 1
        return TextSize(sentences, 0, words)
