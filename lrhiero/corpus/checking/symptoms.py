"""Damage that shows on single lines. Sound corpora have a little of each kind, so shares count."""

import re
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from lrhiero.corpus.checking import mojibake
from lrhiero.corpus.checking.vocabulary import PIECE
from lrhiero.corpus.reading.moses_words import count_factors

_PROBES = 24
"""Lines of a block that are looked at. If one has a symptom, all are."""
_RUN = 20
"""So many lines in a row count, whatever their share."""

_LFS = "git-lfs.github.com/spec/"
_POINTER = re.compile(r"[A-Za-z0-9][/\\_.:]{1,3}[A-Za-z0-9]|^\d+$|^[0-9a-fA-F-]{16,}$")


class Symptom(NamedTuple):
    cause: str
    """With a place for what `show` gives."""
    advice: str
    show: Callable[[str], str | None]
    least_share: float
    """Of the lines of a block."""
    may_show: Callable[[str], object] = bool
    fewest: int = 0
    """With it, only the share counts, since sound text has runs of such lines."""


class Outbreak(NamedTuple):
    number: int
    line: str
    message: str


def _matching(pattern: str) -> Callable[[str], str | None]:
    compiled = re.compile(pattern)

    def show(line: str) -> str | None:
        if not (found := compiled.search(line)):
            return None
        start = max(line.rfind(" ", 0, found.start() + 1) + 1, found.start() - 15)
        return repr(line[start : found.end() + 15])

    return show


def _pointer(line: str) -> str | None:
    is_pointer = line.isascii() and all(map(_POINTER.search, line[:1000].split(" ")))
    return repr(line[:60]) if is_pointer else None


def _factors(line: str) -> str | None:
    return repr(line[:30]) if " " in line and count_factors(line.split(" ")) > 1 else None


_TWICE = Symptom(
    "the text was encoded twice (mojibake): {}",
    "get the file again, or repair it with ftfy",
    mojibake.misreading,
    0.03,
    mojibake.is_suspect,
)
_SYMPTOMS = (
    _TWICE,
    Symptom(
        "letters were lost when the text was read in a wrong encoding, as in {}",
        "get the file again",
        _matching("\ufffd"),
        0.05,
        lambda line: "\ufffd" in line,
    ),
    Symptom(
        "letters became question marks when the text was saved in a wrong encoding, as in {}",
        "get the file again",
        _matching(r"(?<!\S)[A-Za-z]+\?+[a-z]+[.,]?(?!\S)|(?<!\S)\?{3,} \?{3,}"),
        0.1,
        lambda line: "?" in line,
    ),
    Symptom(
        "the text was escaped twice, as in {}",
        "undo one escaping",
        _matching(r"&amp; ?(?:amp|apos|quot|lt|gt|# ?\d+) ?;"),
        0.05,
        lambda line: "&amp;" in line,
    ),
    Symptom(
        "letters are encoded as escapes, as in {}",
        "decode them",
        _matching(
            r"\\u[0-9a-fA-F]{4}|(?:\\x[89a-f][0-9a-f]){2}|=C[2-5]=[89AB][0-9A-F]"
            r"|&(?:[A-Za-z](?:uml|acute|grave|circ|cedil|tilde|caron)|szlig|#[2-9]\d\d|#\d{4,5});"
        ),
        0.1,
    ),
    Symptom(
        "the text is cut into subword pieces, as in {}",
        "join them, or else rules and scores count pieces and not words",
        _matching(PIECE),
        0.1,
    ),
    Symptom(
        "this is a Git LFS pointer, whose text was not fetched: {}",
        "run `git lfs pull`, and make the file again",
        _matching(rf"^version \S*{_LFS}"),
        0,
        lambda line: _LFS in line,
    ),
    Symptom(
        "there are pointers in place of text: paths, addresses, keys or numbers such as {}",
        "give the sentences that they stand for",
        _pointer,
        0.3,
    ),
    Symptom(
        "the lines start with ids, as in {}",
        "remove them, or name the files .tsv if a tab follows each id",
        _matching(r"^(?:\d+|[A-Za-z\d]+(?:[._:-][A-Za-z\d]+){0,5}[._:-]\d+) (?=\W*[^\W\d])"),
        0.95,
        fewest=10,
    ),
    Symptom(
        "the lines are lists of tokens, as in {}",
        "join the tokens by spaces",
        _matching(r"""^\[['"](?=.*['"], ['"])(?=.*['"]\]$)"""),
        0.5,
    ),
    Symptom(
        "the words have factors, as in {}",
        "keep only the first, since each would count as a part of its word",
        _factors,
        0.5,
    ),
    Symptom(
        "the sentences have markers, as in {}",
        "remove <s> and </s>, which are words here",
        _matching(r"^<s>.*</s>$"),
        0.5,
    ),
)


class SymptomFinder:
    """For one side of one text. Each symptom is told once, where it first is common."""

    def __init__(self) -> None:
        self._found: dict[Symptom, Outbreak] = {}
        self._first_twice: tuple[int, str, str] | None = None
        self._twice = self._beyond_ascii = 0

    def add(self, first: int, lines: Sequence[str]) -> None:
        """`first` is the number of the block's first line."""
        filled = [(number, line) for number, line in enumerate(lines, first) if line]
        for symptom in _SYMPTOMS:
            if symptom in self._found:
                continue
            cases = _cases(symptom, filled)
            if symptom is _TWICE:
                self._first_twice = self._first_twice or next(iter(cases), None)
                self._twice += len(cases)
                self._beyond_ascii += len(lines) - sum(map(str.isascii, lines))
            is_common = len(cases) >= max(1, symptom.fewest, symptom.least_share * len(filled))
            if is_common or (not symptom.fewest and _has_run(symptom, cases)):
                last = first + len(lines) - 1
                extent = f"{len(cases):,} of the lines up to {last:,}"
                self._found[symptom] = _outbreak(symptom, cases[0], extent)

    def outbreaks(self) -> Iterator[Outbreak]:
        # English has few lines that could show it.
        is_throughout = 2 * self._twice > self._beyond_ascii
        if self._first_twice and is_throughout and _TWICE not in self._found:
            extent = f"{self._twice:,} of the {self._beyond_ascii:,} lines that are not ASCII"
            yield _outbreak(_TWICE, self._first_twice, extent)
        yield from self._found.values()


def _cases(symptom: Symptom, lines: list[tuple[int, str]]) -> list[tuple[int, str, str]]:
    if symptom.may_show is not bool:
        lines = [each for each in lines if symptom.may_show(each[1])]
    # An odd step, so that every other line is no blind spot.
    if not any(symptom.show(line) for _, line in lines[:: len(lines) // _PROBES | 1]):
        return []
    return [(number, line, shown) for number, line in lines if (shown := symptom.show(line))]


def _has_run(symptom: Symptom, cases: list[tuple[int, str, str]]) -> bool:
    if symptom.show is _pointer:  # A program's messages have runs of names such as `Save_As`.
        cases = [case for case in cases if re.search(r"\d|://", case[1])]
    ends = zip(cases, cases[_RUN - 1 :], strict=False)
    return any(last[0] - first[0] < _RUN for first, last in ends)


def _outbreak(symptom: Symptom, case: tuple[int, str, str], extent: str) -> Outbreak:
    number, line, shown = case
    return Outbreak(number, line, f"{symptom.cause.format(shown)} ({extent}); {symptom.advice}")
