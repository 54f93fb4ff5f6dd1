"""Sides that are exchanged, in all of a pair's texts, in one of them, or in a part of one.

The texts themselves show which words belong to one side, in any language. A language identifier
then only has to say which way round the two sides are.
"""

import math
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence

from lrhiero.config.languages import UNDETERMINED
from lrhiero.corpus.checking.pairing import TOKEN
from lrhiero.corpus.checking.survey import Row, Survey
from lrhiero.corpus.languages.codes import plain_language
from lrhiero.corpus.languages.detection import detect_language

_SEED_ROWS = 40
_LEAST_ODDS = 2.0
"""As a logarithm, for each side of a row."""
_FEWEST_IN_A_ROW = 6
_LEAST_SHARE = 0.05
_LINES_TO_IDENTIFY = 60
_MAX_CHARACTERS = 200

_Words = tuple[set[str], ...]


class _Odds(dict[str, float]):
    """How much likelier each word is in the source than in the target, as a logarithm."""

    def __init__(self, rows: Iterable[_Words], ways: Iterable[int]) -> None:
        source: Counter[str] = Counter()
        target: Counter[str] = Counter()
        for row, way in zip(rows, ways, strict=False):
            if way:
                source.update(row[way < 0])
                target.update(row[way > 0])
        for word in source.keys() | target.keys():
            self[word] = math.log((source[word] + 0.5) / (target[word] + 0.5))

    def side_of(self, words: set[str]) -> int:
        """1 for the source, -1 for the target, and 0 if it is unclear."""
        odds = sum(self[word] for word in words if word in self)
        return (odds > _LEAST_ODDS) - (odds < -_LEAST_ODDS)

    def way_of(self, row: _Words) -> int:
        """1 as it stands, -1 exchanged, and 0 if it is unclear."""
        first = self.side_of(row[0])
        return first if first == -self.side_of(row[1]) else 0


def exchanged_sides(
    parallel: Sequence[Survey], monolingual: Sequence[Survey], languages: tuple[str, str]
) -> Iterator[str]:
    """The training corpora come first in `parallel`."""
    samples = [[row for row in text.sample if all(row.sides[:2])] for text in parallel]
    rows = [row for sample in samples for row in sample]
    words = [tuple(map(_words, row.sides[:2])) for row in rows]
    ways = _ways(words)
    turn = _identified_way(rows, ways, languages) or (-1 if sum(ways) < 0 else 1)
    ways = [turn * way for way in ways]

    remaining = iter(ways)
    for text, sample in zip(parallel, samples, strict=True):
        own = [next(remaining) for _ in sample]
        yield from _copied(text, sample) or _exchanged(text, sample, own, languages)
    odds = _Odds(words, ways if monolingual else ())
    for text in monolingual:
        foreign = [row for row in text.sample if odds.side_of(_words(row.sides[0])) > 0]
        if 2 * len(foreign) > len(text.sample):
            cause = "this is text in the source language, but the language model is the target's"
            yield text.about(0, foreign[0].number, foreign[0].sides[0], cause)


def _words(line: str) -> set[str]:
    return set(filter(str.isalpha, TOKEN.findall(line[:_MAX_CHARACTERS].lower())))


def _ways(rows: list[_Words]) -> list[int]:
    """Relative to the first rows. Each half is judged by the other, so no row backs itself."""
    seed = _Odds(rows, [1] * _SEED_ROWS)
    ways = list(map(seed.way_of, rows))
    halves = [_Odds(rows[half::2], ways[half::2]) for half in (1, 0)]
    return [halves[at % 2].way_of(row) for at, row in enumerate(rows)]


def _identified_way(rows: list[Row], ways: list[int], languages: tuple[str, str]) -> int:
    """Whether the rows, each turned its way, fit the languages (1) or their reverse (-1)."""
    codes = tuple(map(plain_language, languages))
    turned = [row.sides[:2][::way] for row, way in zip(rows, ways, strict=True) if way]
    if len(set(codes) - {UNDETERMINED}) < 2 or not turned:
        return 0
    sides = list(zip(*turned[:: len(turned) // _LINES_TO_IDENTIFY + 1], strict=True))
    found = [detect_language(lines) or detect_language(lines, among=codes) for lines in sides]
    fit = any(one == other for one, other in zip(found, codes, strict=True))
    misfit = any(one == other for one, other in zip(found, codes[::-1], strict=True))
    return fit - misfit


def _copied(text: Survey, rows: list[Row]) -> list[str]:
    same = [row for row in rows if row.sides[0] == row.sides[1]]
    if len(same) < max(_FEWEST_IN_A_ROW, 0.9 * len(rows)):
        return []
    cause = f"{text.name_of(1)} is a copy of the source, not a translation"
    return [text.about(0, same[0].number, same[0].sides[0], cause)]


def _exchanged(
    text: Survey, rows: list[Row], ways: list[int], languages: tuple[str, str]
) -> list[str]:
    wrong, right = ways.count(-1), ways.count(1)
    if 2 * (wrong + right) < len(rows):  # Too few or too short, or of one language.
        if _identified_way(rows, [1] * len(rows), languages) >= 0:
            return []
        ways, wrong, right = [-1] * len(rows), len(rows), 0
    start, stop = _most_exchanged(ways)
    if wrong and 50 * right < wrong:
        start, extent, advice = 0, "", "exchange them, or the pair's `languages`"
    elif ways[start:stop].count(-1) >= _FEWEST_IN_A_ROW:
        lines = rows[stop - 1].number - rows[start].number + text.step
        extent = f" for about {lines:,} lines from here"
        advice = "a part was perhaps joined the wrong way round"
    elif wrong >= max(_FEWEST_IN_A_ROW, _LEAST_SHARE * len(rows)):
        start, extent = ways.index(-1), f" in about {wrong / (wrong + right):.0%} of the pairs"
        advice = "the text perhaps holds both directions"
    else:
        return []
    source, target = languages
    cause = f"this is the target's language, and {text.name_of(1)} has the source's"
    if UNDETERMINED not in languages:
        cause = f"this is {target}, not {source}, and {text.name_of(1)} has the {source}"
    message = f"the sides are exchanged{extent}: {cause}; {advice}"
    return [text.about(0, rows[start].number, rows[start].sides[0], message)]


def _most_exchanged(ways: list[int]) -> tuple[int, int]:
    """The stretch with the most exchanged rows, each other row counting three against it."""
    best, total, start = (0, 0, 0), 0, 0
    for at, way in enumerate(ways):
        if total <= 0:
            total, start = 0, at
        total += {-1: 1, 0: 0, 1: -3}[way]
        if total > best[0]:
            best = total, start, at + 1
    return best[1:]
