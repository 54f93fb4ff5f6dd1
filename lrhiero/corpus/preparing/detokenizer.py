"""Putting tokens together again, with the spacing of the training text.

Tokens fall into kinds: words, numbers, words of scripts without spaces, and each mark by itself.
Two kinds are joined if the training text mostly joins them. Unicode decides where it is silent.
"""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from itertools import accumulate, chain, pairwise, repeat
from typing import Self

import regex

from lrhiero.corpus.preparing.protecting.literals import CLASSES, MASK
from lrhiero.corpus.preparing.tokenizer import UNSPACED_SCRIPTS
from lrhiero.corpus.preparing.word_caches import word_cache
from lrhiero.corpus.reading.text import NO_BREAK_SPACES

_WORD, _NUMBER, _UNSPACED_WORD = "a", "0", "字"
_APOSTROPHES = ("'", "’")
_UNDIRECTED_QUOTES = ('"', "'")
_OPENING_QUOTE, _CLOSING_QUOTE = "‹", "›"
_MIN_EVIDENCE = 3

_GAP, _NO_BREAK = re.compile(r"\s+"), re.compile(f"[{NO_BREAK_SPACES}]")
_UNSPACED = regex.compile(rf"[{UNSPACED_SCRIPTS}]")
_FULL_WIDTH_MARK = regex.compile(r"[\u3001-\u303f\uff01-\uff65]")


class Detokenizer:
    def __init__(
        self,
        joined: Mapping[str, bool],
        spaces: Mapping[str, str] | None = None,
        apostrophe: str = "'",
    ) -> None:
        """`joined` has keys such as `a ,`: the kinds on the left and on the right.

        `spaces` has those that a no-break space parts, as `a ?` in French.
        """
        self.joined, self.spaces, self.apostrophe = dict(joined), dict(spaces or {}), apostrophe
        self._gap = word_cache(1 << 12)(self._gap_uncached)

    @classmethod
    def learn(
        cls,
        sentences: Iterable[Sequence[Sequence[str]]],
        lines: Iterable[str] = (),
        apostrophe: str = "'",
    ) -> Self:
        """From sentences as `Tokenizer.groups` gives them, and the lines that they were."""
        seen: Counter[tuple[str, str]] = Counter()
        spaced: Counter[tuple[str, str]] = Counter()
        unbroken: Counter[tuple[tuple[str, str], str]] = Counter()
        for groups, line in zip(sentences, chain(lines, repeat("")), strict=False):
            boundaries = [("", ""), *pairwise(_kinds(list(chain.from_iterable(groups)), {}))]
            at_spaces = list(map(boundaries.__getitem__, accumulate(map(len, groups[:-1]))))
            seen.update(boundaries[1:])
            spaced.update(at_spaces)
            if not line.isascii() and _NO_BREAK.search(line):
                unbroken.update(zip(at_spaces, _GAP.findall(line.strip()), strict=False))
        joined = {
            " ".join(kinds): 2 * spaced[kinds] < count
            for kinds, count in sorted(seen.items())
            if count >= _MIN_EVIDENCE
        }
        spaces = {
            " ".join(kinds): gap
            for (kinds, gap), _ in sorted(unbroken.items(), key=lambda item: (item[1], item[0]))
            if gap in NO_BREAK_SPACES
            and 2 * sum(unbroken[kinds, each] for each in NO_BREAK_SPACES) > spaced[kinds]
        }
        return cls(joined, spaces, apostrophe)

    def to_data(self) -> dict[str, object]:
        return {"joined": self.joined, "spaces": self.spaces, "apostrophe": self.apostrophe}

    def detokenize(self, tokens: Sequence[str]) -> str:
        return "".join(map(str.__add__, self.gaps(tokens, {}), tokens))

    def gaps(self, tokens: Sequence[str], opens: Mapping[int, bool]) -> list[str]:
        """What stands before each token. `opens` has the straight quotes whose role is known."""
        kinds = _kinds(tokens, opens)
        return ["", *map(self._gap, kinds, kinds[1:])][: len(tokens)]

    def has_seen(self, mark: str) -> bool:
        return f"{_WORD} {mark}" in self.joined or f"{mark} {_WORD}" in self.joined

    def _gap_uncached(self, left: str, right: str) -> str:
        if self._joins(left, right):
            return ""
        if f"{left} {right}" in self.joined:
            return self.spaces.get(f"{left} {right}", " ")
        return self.spaces.get(f"{_WORD} {right}") or self.spaces.get(f"{left} {_WORD}", " ")

    def _joins(self, left: str, right: str) -> bool:
        learned = self.joined.get(f"{left} {right}")
        if learned is not None:
            return learned
        if _FULL_WIDTH_MARK.match(left) or _FULL_WIDTH_MARK.match(right):
            return True
        if right == _NUMBER and left in "$£¥€":
            return True
        if _WORD in (left, right) or _UNSPACED_WORD in (left, right):
            return _leans_right(left) or _leans_left(right) or left == right == _UNSPACED_WORD
        return self._joins(left, _WORD) or self._joins(_WORD, right)


def is_unspaced(token: str) -> bool:
    return kind_of(token) == _UNSPACED_WORD


def _kinds(tokens: Sequence[str], known: Mapping[int, bool]) -> list[str]:
    kinds = list(map(kind_of, tokens))
    for quote in filter(tokens.__contains__, _UNDIRECTED_QUOTES):
        positions = [index for index, token in enumerate(tokens) if token == quote]
        is_open = False
        for index in positions:
            is_introduced = index == 0 or (tokens[index - 1] == ":" and index + 1 < len(tokens))
            is_open = known.get(index, not is_open and (index != positions[-1] or is_introduced))
            kinds[index] = _OPENING_QUOTE if is_open else _CLOSING_QUOTE
    return kinds


@word_cache(1 << 16)
def kind_of(token: str) -> str:
    if _UNSPACED.match(token):
        return _UNSPACED_WORD
    if token.startswith(_APOSTROPHES) or token.endswith(_APOSTROPHES):
        return token.lower()
    if token[0].isdigit():
        return _NUMBER
    return _WORD if token in CLASSES or token == MASK or any(map(str.isalnum, token)) else token


def _leans_right(kind: str) -> bool:
    if len(kind) > 1:
        return kind[0].isalpha() and kind.endswith(_APOSTROPHES)
    return unicodedata.category(kind) in ("Ps", "Pi") or kind in "¿¡"


def _leans_left(kind: str) -> bool:
    return unicodedata.category(kind[0]) in ("Pe", "Pf") or kind[0] in ".,;:!?%…'"
