"""A tokeniser with the conventions of Moses's, in one pass and with nothing escaped.

It only inserts spaces, so that markup and placeholders come out as they were typed. Its
abbreviations are plain data, which lets a model start without importing sacremoses.
"""

import re
from collections.abc import Iterable, Sequence
from itertools import chain
from typing import Self

import regex

from lrhiero.config.languages import base_language
from lrhiero.corpus.preparing.abbreviations import nonbreaking_prefixes
from lrhiero.corpus.preparing.protecting.literals import MASK
from lrhiero.corpus.preparing.word_caches import word_cache
from lrhiero.corpus.reading.text import split_words

UNSPACED_SCRIPTS = r"\p{Han}\p{Hiragana}\p{Katakana}ー\p{Thai}\p{Lao}\p{Khmer}\p{Myanmar}"

_LETTER = rf"[\w--[{UNSPACED_SCRIPTS}]]"
_KEPT_WHOLE = r"""
      (?:https?://|ftp://|www\.) [!-~]* [A-Za-z0-9/]
    | [A-Za-z0-9._+-]{1,64} @ [A-Za-z0-9-]{1,64} (?:\.[A-Za-z0-9-]{1,64})+
    | </?[A-Za-z]\w*/?>                                  # <b>
    | &apos;\p{Latin}* | &\#?[A-Za-z0-9]+;               # Moses's entities
    | \[\p{Lu}+(?:,\d+)?\]                               # [X,1]
    | %\(\w+\)[a-z] | (?<!\d)%(?:\d\$)?[sd] | \$?\{\w*\} # placeholders
    | (?:\p{LC}\p{Ll}?\.){2,}(?![\w.])                   # U.S.
"""
_APOSTROPHE_STARTS_A_WORD = {"en"}
_APOSTROPHE_ENDS_A_WORD = {"fr", "it", "ca"}
_CHINESE = {"zh", "cmn", "yue"}
_ENOUGH_FULL_STOPS = 10

_INVISIBLE = re.compile(r"[\u00ad\u200b\ufeff\x00-\x08\x0e-\x1b\x7f]")
_HAN = regex.compile(r"\p{Han}")


def _token_pattern(language: str) -> regex.Pattern[str]:
    start, joiner, end = r"^-", r"[-.]|(?<=\d)[,:](?=\d)", r"-(?=,?$)"
    if language in _APOSTROPHE_STARTS_A_WORD:
        start += rf"|(?<=[\w{MASK}])['’](?=\p{{L}})"
    elif language in _APOSTROPHE_ENDS_A_WORD:
        end += r"|['’](?=\p{L})"
    else:
        joiner += r"|['’]"
    word = rf"(?:{start})? {_LETTER}+ (?:(?:{joiner}){_LETTER}+)* (?:{end})?"
    han = r"\p{Han}+ |" if language in _CHINESE else ""
    repeated_symbol = r"(?P<symbol>[\p{P}\p{S}])(?P=symbol)+"
    return regex.compile(
        rf"{_KEPT_WHOLE} | {word} | {han} {repeated_symbol} | {MASK} | .\p{{M}}*",
        regex.V1 | regex.VERBOSE,
    )


class Tokenizer:
    """Chinese is cut into words by jieba, and other scripts without spaces into characters."""

    def __init__(
        self, language: str, abbreviations: Iterable[str] = (), before_numbers: Iterable[str] = ()
    ) -> None:
        self.language = base_language(language)
        self.abbreviations = frozenset(abbreviations)
        self.before_numbers = frozenset(before_numbers)
        self._pattern = _token_pattern(self.language)
        # Most of what stands between two spaces has been seen before.
        self._split = word_cache(1 << 17)(self._split_uncached)

    @classmethod
    def for_language(cls, language: str) -> Self:
        """With Moses's abbreviations for the language, or its English ones if it has none."""
        abbreviations: list[str] = []
        before_numbers: list[str] = []
        for entry in nonbreaking_prefixes(base_language(language)):
            (before_numbers if "#NUMERIC_ONLY#" in entry else abbreviations).append(
                entry.split()[0]
            )
        return cls(language, abbreviations, before_numbers)

    def to_data(self) -> dict[str, object]:
        return {
            "language": self.language,
            "abbreviations": sorted(self.abbreviations),
            "before_numbers": sorted(self.before_numbers),
        }

    def tokenize(self, line: str) -> list[str]:
        return list(chain.from_iterable(self.groups(line)))

    def groups(self, line: str) -> list[Sequence[str]]:
        """The tokens of each run of characters that has no white space in it."""
        runs = split_words(without_invisible(line))
        groups: list[Sequence[str]] = list(map(self._split, runs))
        if line.count(".") > line.endswith("."):
            for at, tokens in enumerate(groups[:-1]):
                has_stop = tokens[-1] == "." and len(tokens) > 1
                if has_stop and self._is_abbreviated(tokens[-2], runs[at + 1]):
                    groups[at] = (*tokens[:-2], tokens[-2] + ".")
        return groups

    def _split_uncached(self, run: str) -> tuple[str, ...]:
        tokens: list[str] = []
        for match in self._pattern.finditer(run):
            if self.language in _CHINESE and _HAN.match(match[0]):
                import rjieba

                tokens += rjieba.cut(match[0])
            else:
                tokens.append(match[0])
        return tuple(tokens)

    def _is_abbreviated(self, word: str, following: str) -> bool:
        if not word[-1].isalnum():
            return False
        if word in self.before_numbers:
            return following[0].isdigit()
        return word in self.abbreviations or following[0].islower()


def without_invisible(line: str) -> str:
    """Without soft hyphens, zero-width spaces and control characters."""
    return line if line.isprintable() else _INVISIBLE.sub("", line)


def looks_tokenized(lines: Iterable[str]) -> bool | None:
    """Whether a space stands before most final full stops; None if there are too few to tell."""
    spaced = [line[-2:-1] == " " for line in map(str.rstrip, lines) if line.endswith((".", "。"))]
    return 2 * sum(spaced) > len(spaced) if len(spaced) >= _ENOUGH_FULL_STOPS else None
