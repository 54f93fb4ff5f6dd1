"""A translation is typed as its source was: with the same entities, and wrapped alike."""

import re
from bisect import bisect_left
from collections import Counter, defaultdict
from itertools import accumulate

from lrhiero.documents.parts import Kind, Part
from lrhiero.documents.sentences import LINE_END

_BEFORE_A_WORD = re.compile(r" (?=[^\W\d_])")
"""Anything else at the start of a line could be Markdown's syntax."""


def respelled(parts: list[Part], source: list[Part]) -> list[Part]:
    """A character is spelled as it was typed: each in its turn, if there are as many as before."""
    usual = {part.value: part for part in source if part.kind is Kind.SIGN and part.value != " "}
    if not usual:
        return parts
    pattern = re.compile(f"([{re.escape(''.join(usual))}])")
    turns: defaultdict[str, list[Part]] = defaultdict(list)
    for part in reversed(source):
        if part.kind is Kind.SIGN:
            turns[part.value].append(part)
        elif part.kind is Kind.TEXT:
            for character in pattern.findall(part.typed):
                turns[character].append(Part(Kind.TEXT, character))
    counts = Counter("".join(part.typed for part in parts if part.kind is Kind.TEXT))
    in_turn = {character for character in usual if counts[character] == len(turns[character])}
    result = []
    for part in parts:
        if part.kind is not Kind.TEXT:
            result.append(part)
            continue
        for number, text in enumerate(pattern.split(part.typed)):
            if number % 2:
                result.append(turns[text].pop() if text in in_turn else usual[text])
            elif text:
                result.append(Part(Kind.TEXT, text))
    return result


def wrapped(parts: list[Part], source: list[Part]) -> list[Part]:
    """Each end of a wrapped line goes to the space at about the same share of the sentence."""
    wraps = [at for at, p in enumerate(source) if p.kind is Kind.SPACE and LINE_END.search(p.typed)]
    if not wraps:
        return parts
    before, after = ([0, *accumulate(map(_width, side))] for side in (source, parts))
    spaces = [
        (after[at] + found.start(), at, found.start())
        for at, part in enumerate(parts)
        if part.kind is Kind.TEXT
        for found in _BEFORE_A_WORD.finditer(part.typed)
    ]
    chosen: defaultdict[int, list[tuple[int, Part]]] = defaultdict(list)
    first = 0
    for wrap in wraps:
        wanted = before[wrap] * after[-1] / before[-1]
        above = bisect_left(spaces, (wanted,), first)
        if near := range(max(first, above - 1), min(len(spaces), above + 1)):
            first = min(near, key=lambda number: abs(spaces[number][0] - wanted)) + 1
            _, at, offset = spaces[first - 1]
            chosen[at].append((offset, source[wrap]))
    result: list[Part] = []
    for at, part in enumerate(parts):
        done = 0
        for offset, space in chosen.get(at, ()):
            result += Part(Kind.TEXT, part.typed[done:offset]), space
            done = offset + 1
        result.append(part._replace(typed=part.typed[done:]))
    return result


def _width(part: Part) -> int:
    return 1 if part.kind is Kind.SPACE else len(part.typed)
