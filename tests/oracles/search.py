"""Every derivation of a sentence under each search, and its features, by their definitions.

A rule's sides hold words, and gaps as their numbers in source order. A derivation is a tuple of
steps, depth first and with gaps in target order.
"""

import math
from collections import Counter
from functools import cache
from itertools import combinations, groupby, pairwise, product
from typing import NamedTuple

from oracles.reordering import decoded_orientations

from lrhiero.config.grammar import ORIENTATIONS


class Rule(NamedTuple):
    source: tuple[str | int, ...]
    target: tuple[str | int, ...]
    features: tuple[tuple[str, float], ...] = ()
    orientations: tuple[float, ...] | None = None
    """Probabilities in the order of ORIENTATIONS, if the reordering model has the rule."""
    links: tuple[tuple[int, int], ...] = ()
    kind: str = "rule"


class Step(NamedTuple):
    rule: Rule
    span: tuple[int, int]
    positions: tuple[int, ...]
    """Of the rule's own source words."""
    gaps: tuple[tuple[int, int], ...]
    """In target order."""


CKY_GLUE = Rule((1, 2), (1, 2), kind="glue")


def derivations(words, rules, search):
    """Under the SearchSettings `search`, with nothing pruned."""
    rules = usable_rules(words, rules, search)
    if search.decoder == "phrase":
        return list(_phrase_orders(words, rules, search.distortion_limit))

    @cache
    def inside(span):
        return [
            (step, *(inner for part in parts for inner in part))
            for step in applications(words, rules, span)
            if own_length(step, search) <= search.span_limit
            and longest_jump(step) <= search.jump_limit
            for parts in product(*map(inside, step.gaps))
        ]

    def glued(end):
        for seam in range(max(0, end - search.span_limit), end):
            step = Step(CKY_GLUE, (0, end), (), ((0, seam), (seam, end)))
            for last in inside((seam, end)):
                yield from ((step, *first, *last) for first in glued(seam)) if seam else [last]

    return inside((0, len(words))) if search.decoder == "lr" else list(glued(len(words)))


def usable_rules(words, rules, search):
    """The stored rules that the decoder takes, with those that it makes."""
    if search.decoder == "lr":
        rules = [rule for rule in rules if is_in_gnf(rule.target)]
    if search.decoder == "lr" and not search.trailing_gaps:
        rules = [rule for rule in rules if isinstance(rule.source[-1], str)]
    if search.decoder == "phrase":
        rules = [rule for rule in rules if not _gaps(rule.source)]
    without_rule = sorted({(word,) for word in words} - {rule.source for rule in rules})
    rules = rules + [Rule(word, word, (("unknown", 1),), links=((0, 0),)) for word in without_rule]
    if search.decoder == "lr":
        rules += [form for rule in rules for form in _added_forms(rule, search.right_boundary)]
    return rules


def applications(words, rules, span):
    for rule in rules:
        for positions, gaps in _matches(words, rule.source, *span):
            yield Step(rule, span, positions, tuple(gaps[n - 1] for n in _gaps(rule.target)))


def own_length(step, search):
    """The source words under the stored rule, without the gaps that search added."""
    rule, (start, end) = step.rule, step.span
    if rule.kind == "glue":
        return len(step.positions)
    if rule.kind == "right-boundary":
        return step.gaps[-1][0] - start
    may_split = search.decoder == "lr" and search.right_boundary != "none"
    if may_split and isinstance(rule.source[-1], int) and rule.source[-1] == rule.target[-1]:
        return step.gaps[-1][0] + 1 - start  # All but a word of it may be the merged new gap.
    return end - start


def longest_jump(step):
    """The longest gap that is put off for words to its right, or that glue takes out of turn."""
    gaps = sorted(step.gaps)
    if step.rule.kind == "right-boundary":
        gaps.pop()
    is_swapped = step.rule.kind == "glue" and list(step.gaps) != gaps
    if gaps and gaps[-1][0] > max(step.positions, default=0) and not is_swapped:
        gaps.pop()
    return max((end - start for start, end in gaps), default=0)


def phrases_in(words, rules):
    """Each application of a rule without gaps."""
    spans = combinations(range(len(words) + 1), 2)
    return [step for span in spans for step in applications(words, rules, span) if not step.gaps]


def may_follow(phrase, left, last_end, limit):
    """As in Moses, a phrase beyond the first gap must also end within a jump of that gap."""
    start, end = phrase.span
    is_open = left.issuperset(phrase.positions) and abs(start - last_end) <= limit
    return is_open and (start == min(left) or end - min(left) <= limit)


def translation(derivation):
    """Its words, and the links to them from source positions."""
    words, links, steps = [], [], iter(derivation)

    def unfold(step):
        own = [place for place, symbol in enumerate(step.rule.source) if isinstance(symbol, str)]
        position_of = dict(zip(own, step.positions, strict=True))
        for place, symbol in enumerate(step.rule.target):
            if isinstance(symbol, int):
                unfold(next(steps))
                continue
            links.extend((position_of[i], len(words)) for i, j in step.rule.links if j == place)
            words.append(symbol)

    for root in steps:
        unfold(root)
    return tuple(words), tuple(sorted(links))


def features(derivation, search, prior):
    """All but those of the words. `prior` stands in for a rule that the reordering model lacks."""
    values, last_end = Counter(), 0
    for step in derivation:
        for name, value in step.rule.features:
            values[name] += value
        values["rules"] += step.rule is not CKY_GLUE
        values["glue"] += step.rule.kind == "glue"
        values["glue"] += step.rule.kind == "right-boundary" and search.boundary_as_glue
        if search.decoder == "phrase":
            values["distortion"] += abs(step.span[0] - last_end)
            last_end = step.span[1]
        else:
            name = "glue_distortion" if step.rule.kind == "glue" else "distortion"
            values[name] += distortion(step)
    if search.orientations != "none":
        ways = decoded_orientations([step.positions for step in derivation], search.orientations)
        for at, way in enumerate(map("MSD".index, ways)):
            for index, column in [(at, way)] + [(at - 1, 3 + way)] * (at > 0):
                probabilities = derivation[index].rule.orientations or prior
                values[ORIENTATIONS[column]] += math.log(probabilities[column])
    return values


@cache
def distortion(step):
    start, end = step.span
    runs = [list(run) for _, run in groupby(enumerate(step.positions), lambda p: p[1] - p[0])]
    parts = [(start, start), *((run[0][1], run[-1][1] + 1) for run in runs), *step.gaps, (end, end)]
    return sum(abs(following[0] - part[1]) for part, following in pairwise(parts))


def _added_forms(rule, right_boundary):
    """Watanabe's four glue rules, and equation 1 of Siahbani and Sarkar (EMNLP 2014)."""
    f, e, gaps = rule.source, rule.target, len(_gaps(rule.source))
    if not gaps:
        glue = rule._replace(kind="glue")
        shifted = glue._replace(links=tuple((i + 1, j) for i, j in rule.links))
        yield glue._replace(source=(*f, 1), target=(*e, 1))
        yield shifted._replace(source=(1, *f), target=(*e, 1))
        yield shifted._replace(source=(1, *f, 2), target=(*e, 1, 2))
        yield shifted._replace(source=(1, *f, 2), target=(*e, 2, 1))
        return
    rule_type = "a" if isinstance(f[-1], str) else "b" if f[-1] == e[-1] else "c"
    # As in their footnote 4, the new gap of type (b) merges with the one before it.
    if rule_type in {"none": "", "ab": "a", "abc": "ac"}[right_boundary]:
        yield rule._replace(source=(*f, gaps + 1), target=(*e, gaps + 1), kind="right-boundary")


def _matches(words, symbols, start, end):
    """The positions of the words and the spans of the gaps, for each way to cover the span."""
    if not symbols or start == end:
        if not symbols and start == end:
            yield (), ()
    elif isinstance(symbols[0], int):
        for stop in range(start + 1, end + 1):
            for positions, gaps in _matches(words, symbols[1:], stop, end):
                yield positions, ((start, stop), *gaps)
    elif symbols[0] == words[start]:
        for positions, gaps in _matches(words, symbols[1:], start + 1, end):
            yield (start, *positions), gaps


def _phrase_orders(words, rules, limit):
    phrases = phrases_in(words, rules)

    def extend(steps, left, last_end):
        if not left:
            yield steps
        for step in phrases:
            if may_follow(step, left, last_end, limit):
                yield from extend((*steps, step), left.difference(step.positions), step.span[1])

    return extend((), set(range(len(words))), 0)


def _gaps(side):
    return [symbol for symbol in side if isinstance(symbol, int)]


def is_in_gnf(target):
    kinds = [kind for kind, _ in groupby(target, type)]
    return kinds in ([str], [str, int])
