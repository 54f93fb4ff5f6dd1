"""The two sides of rules as each tool spells them, and how their gaps are paired."""

import re
from typing import NamedTuple

import numpy as np

from lrhiero.exchange.escaping import unescape_label, unescape_word
from lrhiero.exchange.grammars.lines import Lines
from lrhiero.exchange.grammars.rules import Link, Symbol, link_ends
from lrhiero.exchange.grammars.tokens import Integers, Mask, Tokens
from lrhiero.grammar.symbols import Gap
from lrhiero.labels.spans import PLAIN

NUMBERED_GAP = re.compile(r"\[(.+),([0-9]{1,9})\]")
MOSES_GAP = re.compile(r"\[([^\[\]]+)\]\[[^\[\]]+\]")

_LABEL_ALONE = re.compile(r"\[(?![0-9]+\])[^\[\],]+\]")
_NUMBER_ALONE = re.compile(r"\[([0-9]{1,9})\]")
_LINK = re.compile(r"([0-9]{1,9})-([0-9]{1,9})")
_NO_LINK = (-1, -1)


class Sides(NamedTuple):
    source: Tokens[Symbol]
    target: Tokens[Symbol]
    links: Tokens[Link]


class _Written(NamedTuple):
    """A side's tokens, and for each gap a key that only its partner has too."""

    tokens: Tokens[str]
    is_gap: Mask
    keys: Integers


def phrase_sides(lines: Lines, source: Tokens[str], target: Tokens[str], at: int) -> Sides:
    """`at` is the field of the links."""
    links = _read_links(lines, at, source, target)
    return Sides(source.map(unescape_word), target.map(unescape_word), links)


def numbered_sides(lines: Lines, source: Tokens[str], target: Tokens[str], at: int) -> Sides:
    """cdec and Joshua write `[X,1]`. cdec also takes `[X]` in the source and `[1]` in the target.

    Those short forms are words unless the other side has gaps too.
    """
    in_source, in_target = (_number(side, NUMBERED_GAP) for side in (source, target))
    alone = _number(target, _NUMBER_ALONE)
    has_gaps = target.count((in_target >= 0) | (alone >= 0)) > 0
    is_source_gap = (in_source >= 0) | _is(source, _LABEL_ALONE) & has_gaps[source.rows]
    in_source = np.where(in_source >= 0, in_source, source.ranks(is_source_gap))
    has_gaps = source.count(is_source_gap) > 0
    in_target = np.where(has_gaps[target.rows], np.maximum(in_target, alone), in_target)
    sides = _pair_gaps(
        lines,
        _Written(source, is_source_gap, in_source),
        _Written(target, in_target >= 0, in_target),
        "the two sides must have the same gaps, each of them once",
    )
    return Sides(*sides, _read_links(lines, at, source, target))


def linked_sides(lines: Lines, source: Tokens[str], target: Tokens[str], at: int) -> Sides:
    """Moses writes `[X][X]`, and pairs gaps by the rule's links."""
    links = _read_links(lines, at, source, target)
    sources, targets = link_ends(links)
    partners = np.full(len(source.codes), (1 << 31) - 1)
    partners[source.offsets[links.rows] + sources] = targets
    sides = _pair_gaps(
        lines,
        _Written(source, _is(source, MOSES_GAP), partners),
        _Written(target, _is(target, MOSES_GAP), target.places),
        "each gap must be linked to one on the other side, in the field after the scores",
    )
    return Sides(*sides, links)


def _pair_gaps(
    lines: Lines, source: _Written, target: _Written, otherwise: str
) -> tuple[Tokens[Symbol], Tokens[Symbol]]:
    """Number the gaps in source order."""
    counts = [side.tokens.count(side.is_gap) for side in (source, target)]
    lines.require(counts[0] == counts[1], otherwise)
    (in_source, source_keys), (in_target, target_keys) = _by_key(source), _by_key(target)
    is_wrong = (source_keys != target_keys) | (np.diff(source_keys, prepend=-1) == 0)
    if is_wrong.any():
        raise lines.error(source_keys[is_wrong.argmax()] >> 32, otherwise)
    source_numbers = source.tokens.ranks(source.is_gap)
    target_numbers = np.zeros(len(target.is_gap), np.int64)
    target_numbers[in_target] = source_numbers[in_source]
    return (
        source.tokens.combine(source_numbers, _symbol),
        target.tokens.combine(target_numbers, lambda t, n: Gap(PLAIN, n) if n else _symbol(t, 0)),
    )


def _by_key(side: _Written) -> tuple[Integers, Integers]:
    gaps = np.flatnonzero(side.is_gap)
    keys = side.tokens.rows[gaps] << 32 | side.keys[gaps]
    order = np.argsort(keys)
    return gaps[order], keys[order]


def _symbol(token: str, number: int) -> Symbol:
    if not number:
        return unescape_word(token)
    found = MOSES_GAP.fullmatch(token) or NUMBERED_GAP.fullmatch(token)
    return Gap(unescape_label(found[1] if found else token[1:-1]), number)


def _read_links(lines: Lines, at: int, source: Tokens[str], target: Tokens[str]) -> Tokens[Link]:
    """A field that holds something else, such as counts, gives no links."""
    links = Tokens.split(lines.column(at)).map(_parse_link)
    sources, targets = link_ends(links)
    outside = (sources >= source.lengths[links.rows]) | (targets >= target.lengths[links.rows])
    is_faulty = links.count(outside) > 0
    lines.warn(is_faulty, "a link points outside the rule, so the rule's links are left out")
    return links.keep_tokens((sources >= 0) & ~is_faulty[links.rows])


def _parse_link(token: str) -> Link:
    return (int(found[1]), int(found[2])) if (found := _LINK.fullmatch(token)) else _NO_LINK


def _is(side: Tokens[str], pattern: re.Pattern[str]) -> Mask:
    return side.numbers(lambda token: token[-1] == "]" and bool(pattern.fullmatch(token))) > 0


def _number(side: Tokens[str], pattern: re.Pattern[str]) -> Integers:
    """The number in each token that matches, and -1 for the others."""

    def number(token: str) -> int:
        found = token[-1] == "]" and pattern.fullmatch(token)
        return int(found[pattern.groups]) if found else -1

    return side.numbers(number)
