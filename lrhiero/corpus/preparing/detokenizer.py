"""Putting tokens together again, with the spacing of the training text.

Tokens fall into kinds: words, numbers, words of scripts without spaces, and each mark by itself.
Two kinds are joined if the training text mostly joins them. Unicode decides where it is silent.
"""

import unicodedata
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from functools import lru_cache
from itertools import pairwise
from typing import Self

import regex

from lrhiero.corpus.preparing.tokenizer import UNSPACED_SCRIPTS

_WORD, _NUMBER, _UNSPACED_WORD = "a", "0", "字"
_APOSTROPHES = ("'", "’")
_UNDIRECTED_QUOTES = ('"', "'")
_OPENING_QUOTE, _CLOSING_QUOTE = "‹", "›"
_MIN_EVIDENCE = 3

_UNSPACED = regex.compile(rf"[{UNSPACED_SCRIPTS}]")
_FULL_WIDTH_MARK = regex.compile(r"[\u3001-\u303f\uff01-\uff65]")


class Detokenizer:
    def __init__(self, joined: Mapping[str, bool]) -> None:
        """`joined` has keys such as `a ,`: the kinds on the left and on the right."""
        self.joined = dict(joined)

    @classmethod
    def learn(cls, sentences: Iterable[Sequence[Sequence[str]]]) -> Self:
        """From sentences as `Tokenizer.groups` gives them."""
        seen: Counter[tuple[str, str]] = Counter()
        joined: Counter[tuple[str, str]] = Counter()
        for groups in sentences:
            boundaries = list(pairwise(_kinds([token for group in groups for token in group])))
            follows_closely = [index > 0 for group in groups for index in range(len(group))][1:]
            seen.update(boundaries)
            joined.update(
                kinds for kinds, close in zip(boundaries, follows_closely, strict=True) if close
            )
        return cls(
            {
                " ".join(kinds): 2 * joined[kinds] > count
                for kinds, count in sorted(seen.items())
                if count >= _MIN_EVIDENCE
            }
        )

    def to_data(self) -> dict[str, object]:
        return {"joined": self.joined}

    def detokenize(self, tokens: Sequence[str]) -> str:
        pieces = list(tokens[:1])
        for token, (left, right) in zip(tokens[1:], pairwise(_kinds(tokens)), strict=True):
            pieces.append(token if self._joins(left, right) else f" {token}")
        return "".join(pieces)

    def _joins(self, left: str, right: str) -> bool:
        learned = self.joined.get(f"{left} {right}")
        if learned is not None:
            return learned
        if _FULL_WIDTH_MARK.match(left) or _FULL_WIDTH_MARK.match(right):
            return True
        if _WORD in (left, right) or _UNSPACED_WORD in (left, right):
            return _leans_right(left) or _leans_left(right) or left == right == _UNSPACED_WORD
        return self._joins(left, _WORD) or self._joins(_WORD, right)


def _kinds(tokens: Sequence[str]) -> list[str]:
    kinds = [_kind(token) for token in tokens]
    for quote in _UNDIRECTED_QUOTES:
        positions = [index for index, token in enumerate(tokens) if token == quote]
        for count, index in enumerate(positions):
            is_introduced = index == 0 or (tokens[index - 1] == ":" and index + 1 < len(tokens))
            opens = count % 2 == 0 and (count + 1 < len(positions) or is_introduced)
            kinds[index] = _OPENING_QUOTE if opens else _CLOSING_QUOTE
    return kinds


@lru_cache(maxsize=1 << 16)
def _kind(token: str) -> str:
    if _UNSPACED.match(token):
        return _UNSPACED_WORD
    if token.startswith(_APOSTROPHES) or token.endswith(_APOSTROPHES):
        return token.lower()
    if token[0].isdigit():
        return _NUMBER
    return _WORD if any(letter.isalnum() for letter in token) else token


def _leans_right(kind: str) -> bool:
    if len(kind) > 1:
        return kind[0].isalpha() and kind.endswith(_APOSTROPHES)
    return unicodedata.category(kind) in ("Ps", "Pi") or kind in "¿¡"


def _leans_left(kind: str) -> bool:
    return unicodedata.category(kind[0]) in ("Pe", "Pf") or kind[0] in ".,;:!?%…'"
