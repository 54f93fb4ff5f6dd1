"""Upper and lower case by the rules of a language, and the several spellings of an apostrophe."""

import re
import unicodedata
from collections.abc import Sequence

from lrhiero.config.languages import base_language

_WITH_DOTLESS_I = frozenset(("tr", "az", "crh", "gag"))
_APOSTROPHE_IN_A_WORD = re.compile(r"[’ʼ´](?<=\w.)(?=[^\W\d])")


class Letters:
    def __init__(self, language: str | None) -> None:
        """Without a language, case is changed as `str` does it, which leaves a dot of `İ`."""
        self._language = language and base_language(language)
        self.has_dotless_i = self._language in _WITH_DOTLESS_I

    def lower(self, text: str) -> str:
        if self.has_dotless_i:
            text = text.replace("I", "ı")
        return (text.replace("İ", "i") if self._language else text).lower()

    def lower_all(self, words: Sequence[str]) -> list[str]:
        # One call for a sentence takes half the time of one for each word.
        return self.lower(" ".join(words)).split(" ") if words else []

    def upper(self, text: str) -> str:
        return (text.replace("i", "İ") if self.has_dotless_i else text).upper()

    def capitalize(self, word: str) -> str:
        if self._language == "nl" and word.startswith("ij"):
            return "IJ" + word[2:]
        return (self.upper(word[0]) if word[0] == "i" else word[0].title()) + word[1:]


def straighten_apostrophes(line: str) -> str:
    """`’` stays only where it may close a quotation. No character changes its place."""
    if line.isascii():
        return line
    line = _APOSTROPHE_IN_A_WORD.sub("'", line)
    return line if "‘" in line else line.replace("’", "'")


def usual_apostrophe(lines: Sequence[str]) -> str:
    text = "\n".join(lines)
    curly, straight = (len(re.findall(rf"{sign}(?<=\w.)(?=\w)", text)) for sign in "’'")
    return "’" if curly > straight else "'"


def has_caseless_letters(text: str) -> bool:
    return not text.isascii() and "Lo" in map(
        unicodedata.category, text.replace("º", "").replace("ª", "")
    )


def is_in_capitals(word: str) -> bool:
    return word.replace("ß", "").isupper() and sum(map(str.isupper, word)) > 1
