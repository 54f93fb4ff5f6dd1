"""From the core's bare steps to a derivation with its rules and word alignment."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import product
from typing import Literal

from lrhiero.decode.results import CoreStep, Derivation, Span, Step, StepKind
from lrhiero.grammar.symbols import Gap
from lrhiero.model.rule import Rule
from lrhiero.model.store import Model

_Links = tuple[tuple[int, int], ...]

_ORIENTATIONS: tuple[Literal["M", "S", "D"], ...] = ("M", "S", "D")


def describe(
    model: Model,
    sentence: Sequence[str],
    core_steps: Sequence[CoreStep],
    features: dict[str, float],
    score: float,
) -> Derivation:
    described = [_describe_step(model, sentence, step) for step in core_steps]
    words: list[str] = []
    alignment: list[tuple[int, int]] = []
    remaining = iter(described)
    for step, links in remaining:
        _unfold(step, links, remaining, words, alignment)
    steps = tuple(step for step, _ in described)
    return Derivation(tuple(words), score, features, steps, tuple(sorted(alignment)))


def concatenate(first: Derivation, second: Derivation, offset: int) -> Derivation:
    """Join the derivations of two pieces, of which the second starts at source word `offset`."""

    def shift(span: Span) -> Span:
        return span[0] + offset, span[1] + offset

    steps = (
        replace(step, span=shift(step.span), gaps=tuple(map(shift, step.gaps)))
        for step in second.steps
    )
    links = ((source + offset, target + len(first.words)) for source, target in second.alignment)
    return Derivation(
        first.words + second.words,
        first.score + second.score,
        {name: value + second.features[name] for name, value in first.features.items()},
        (*first.steps, *steps),
        (*first.alignment, *links),
    )


def _describe_step(model: Model, sentence: Sequence[str], core: CoreStep) -> tuple[Step, _Links]:
    """The step, and its links from source positions to places in its target side."""
    index, span, own, gaps_in_target_order, orientation = core
    if isinstance(index, int):
        rule = model.rule(index)
    elif index is not None:
        # The words of a term or a prefix, each linked to all that they stand for.
        words = tuple(sentence[own[0] : own[1]])
        links = tuple(product(range(len(words)), range(len(index))))
        rule = Rule("X", words, tuple(index), links, {}, ())
    else:
        # A copied word, or CKY's glue rule, which has none.
        words = tuple(sentence[own[0] : own[1]])
        rule = Rule("X", words, words, ((0, 0),) * len(words), {}, ())
    gaps = sorted(gaps_in_target_order)
    has_left, has_right = span[0] < own[0], own[1] < span[1]
    stored_gaps = [symbol for symbol in rule.source if isinstance(symbol, Gap)]

    source: list[str | int] = [1] * has_left
    source += (s if isinstance(s, str) else s.number + has_left for s in rule.source)
    source += [len(gaps)] * has_right
    numbers = (gaps.index(gap) + 1 for gap in gaps_in_target_order)
    target = [s if isinstance(s, str) else next(numbers) for s in rule.target]
    target += numbers

    in_gaps = {position for gap in gaps for position in range(*gap)}
    free = (position for position in range(*own) if position not in in_gaps)
    positions = [next(free) if isinstance(symbol, str) else -1 for symbol in rule.source]
    kind: StepKind = "rule" if span == own else "right-boundary" if stored_gaps else "glue"
    step = Step(
        span=span,
        source=tuple(source),
        target=tuple(target),
        gaps=tuple(gaps),
        labels=(rule.lhs, *"X" * has_left, *(gap.label for gap in stored_gaps), *"X" * has_right),
        kind=kind,
        copied=index is None and bool(rule.source),
        orientation=None if orientation is None else _ORIENTATIONS[orientation],
    )
    return step, tuple((positions[place], partner) for place, partner in rule.alignment)


def _unfold(
    step: Step,
    links: _Links,
    remaining: Iterator[tuple[Step, _Links]],
    words: list[str],
    alignment: list[tuple[int, int]],
) -> None:
    for place, symbol in enumerate(step.target):
        if isinstance(symbol, str):
            alignment += ((source, len(words)) for source, partner in links if partner == place)
            words.append(symbol)
        else:
            _unfold(*next(remaining), remaining, words, alignment)
