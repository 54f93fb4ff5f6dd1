"""Reading grammars and phrase tables. A file's first lines show which of three layouts it has.

[X] ||| ne [X,1] pas ||| not [X,1] ||| name=value ||| links            cdec and Joshua
ne [X][X] pas [X] ||| not [X][X] [X] ||| probabilities ||| links       Moses, hierarchical
ne pas ||| not ||| probabilities ||| links                             phrase tables
"""

import logging
import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from lrhiero.config.grammar import MAX_GAPS
from lrhiero.exchange.escaping import GOALS, unescape_label
from lrhiero.exchange.grammars.lines import Lines, read_batches
from lrhiero.exchange.grammars.rules import Rules
from lrhiero.exchange.grammars.scores import read_scores
from lrhiero.exchange.grammars.sides import Sides, linked_sides, numbered_sides, phrase_sides
from lrhiero.exchange.grammars.tokens import Mask, Tokens
from lrhiero.exchange.grammars.words import Factors, TableWords
from lrhiero.labels.spans import PLAIN

MAX_SIDE_LENGTH = 1000

_log = logging.getLogger(__name__)

_LABEL = r"\[\S+\]"
_GOAL = rf"\[({'|'.join(GOALS)})\]"
_LINKS_FIRST = (
    "links such as `(0)` stand before the scores, as Moses wrote them in 2008; "
    "remove the third and fourth fields"
)
_ANY_RULE = "a rule such as `[X] ||| source ||| target ||| p=-1` or `source ||| target ||| 0.5`"


@dataclass(frozen=True)
class _Layout:
    example: str
    source: int
    """The field of the source side. The target, the scores and the links follow it."""
    read_sides: Callable[[Lines, Tokens[str], Tokens[str], int], Sides]
    shape: tuple[str, ...] = ()
    """A pattern for each of the first fields."""

    def fits(self, lines: Lines) -> Mask:
        fields = [lines.matches(index, pattern) for index, pattern in enumerate(self.shape)]
        return np.all([np.ones(len(lines), bool), *fields], axis=0)


_CDEC = _Layout("[X] ||| source ||| target ||| p=-1", 1, numbered_sides, (rf"^\s*{_LABEL}\s*$",))
_MOSES = _Layout(
    "source [X] ||| target [X] ||| 0.5 ||| links",
    0,
    linked_sides,
    (rf"\S\s+{_LABEL}\s*$", rf"(^|\s){_LABEL}\s*$"),
)
_PHRASES = _Layout("source ||| target ||| 0.5", 0, phrase_sides)


def read_grammar(
    path: Path, encoding: str | None = None, words: TableWords | None = None
) -> Iterator[Rules]:
    """Glue rules are left out, since search makes its own, as are rules that no model can hold.

    `words` says how to read the words, and is told of them.
    """
    words, factors = words or TableWords(), (Factors("source"), Factors("target"))
    layout, width, glue = None, None, 0
    for lines in read_batches(path, encoding, _ANY_RULE):
        layout = layout or next(x for x in (_CDEC, _MOSES, _PHRASES) if x.fits(lines).mean() >= 0.5)
        lines.require(layout.fits(lines), f"expected `{layout.example}`, like the other lines")
        is_glue = _is_glue(lines, layout)
        glue += is_glue.sum()
        if not len(lines := lines.keep(~is_glue & ~_has_unclear_links(lines, layout))):
            continue
        if layout is _PHRASES and width is None:
            lines.require(~lines.matches(2, r"^\s*\([\d,]*\)"), _LINKS_FIRST)
        scores, unnamed = read_scores(lines, layout.source + 2, layout is not _CDEC)
        if layout is not _CDEC:
            width = int(unnamed[0]) if width is None else width
            lines.require(unnamed == width, f"expected {width} scores, as the first rule has")
        lhs, source, target = _split_sides(lines, layout)
        if words.wanted == "plain" or (words.wanted is None and layout is not _CDEC):
            source, target = factors[0].drop(source, lines), factors[1].drop(target, lines)
            words.is_plain, words.source_factors = True, max(words.source_factors, factors[0].count)
        sides = layout.read_sides(lines, source, target, layout.source + 3)
        words.add(sides.source, sides.target)
        yield _storable(Rules(lhs, *sides, scores), lines)
    if glue:
        _log.info("%s: %d glue rules are left out, since search makes its own", path, glue)


def _split_sides(lines: Lines, layout: _Layout) -> tuple[Tokens[str], Tokens[str], Tokens[str]]:
    source, target = (Tokens.split(lines.column(layout.source + side)) for side in (0, 1))
    if layout is _PHRASES:
        lhs = Tokens(np.arange(len(lines) + 1), np.zeros(len(lines), np.int64), [PLAIN])
        return lhs, source, target
    if layout is _CDEC:
        lhs = Tokens.split(lines.column(0))
    else:
        lhs = source.keep_tokens(_is_last(source))
        source, target = (side.keep_tokens(~_is_last(side)) for side in (source, target))
    return lhs.compact().map(lambda token: unescape_label(token[1:-1])), source, target


def _is_last(side: Tokens[str]) -> Mask:
    return side.places == side.lengths[side.rows] - 1


def _is_glue(lines: Lines, layout: _Layout) -> Mask:
    """Rules that start a goal symbol, end it, or extend it to the right."""
    if layout is _PHRASES:
        return np.zeros(len(lines), bool)
    # Moses names the goal at the end of the target side.
    goals, sources = (0, 1) if layout is _CDEC else (1, 0)
    is_glue = lines.matches(goals, rf"{_GOAL}\s*$")
    chosen = lines.keep(is_glue)
    texts = zip(chosen.column(goals).to_pylist(), chosen.column(sources).to_pylist(), strict=True)
    for row, (goal, source) in zip(np.flatnonzero(is_glue), texts, strict=True):
        symbols = source.split()[: -1 if layout is _MOSES else None]
        is_glue[row] = _has_shape_of_glue(symbols, goal.rpartition("[")[2].strip()[:-1])
    return is_glue


def _has_shape_of_glue(symbols: list[str], goal: str) -> bool:
    gaps = [symbol for symbol in symbols if symbol not in ("<s>", "</s>")]
    if not symbols or not all(re.fullmatch(_LABEL, gap) for gap in gaps):
        return False
    return len(gaps) < 2 or (len(gaps) == 2 and bool(re.search(rf"\[{goal}(,1)?\]$", gaps[0])))


def _has_unclear_links(lines: Lines, layout: _Layout) -> Mask:
    if not lines.is_unclear.any():
        return lines.is_unclear
    unclear = lines.is_unclear & lines.matches(layout.source + 3, r"\d-\d")
    lines.warn(unclear, "left out: white space such as a no-break space could shift the links")
    return unclear


def _storable(rules: Rules, lines: Lines) -> Rules:
    lengths, gaps = rules.source.lengths, rules.gap_counts
    longest = np.maximum(lengths, rules.target.lengths)
    faults = {
        "the source side is empty or a lone gap": lengths <= np.minimum(gaps, 1),
        f"a rule can have at most {MAX_GAPS} gaps": gaps > MAX_GAPS,
        f"a side can have at most {MAX_SIDE_LENGTH} symbols": longest > MAX_SIDE_LENGTH,
    }
    for cause, faulty in faults.items():
        lines.warn(faulty, f"left out: {cause}")
    unusable = np.any(list(faults.values()), axis=0)
    return rules.keep(~unusable) if unusable.any() else rules
