"""Sankaran, Haffari and Sarkar (2012), literally: derivations, Algorithm 1, equations 3 and 4.

A sentence pair is (source words, target words, links). A span pair is (source, target) ranges.
"""

import math
from collections import Counter, defaultdict
from itertools import combinations, pairwise
from statistics import geometric_mean
from typing import NamedTuple

from oracles.extraction import is_tight, phrase_pairs
from scipy.special import digamma


class Rule(NamedTuple):
    source: tuple[str, ...]
    target: tuple[str, ...]


class Occurrence(NamedTuple):
    """Of an initial phrase pair. `links` gives each of its rules a set of links."""

    pair: Rule
    pair_links: frozenset
    derivations: list[tuple[Rule, ...]]
    links: list[tuple[Rule, frozenset]]
    is_non_decomposable: bool


def occurrences(sentence, grammar):
    """The initial pairs that have a derivation under the GrammarSettings `grammar`."""
    links = sentence[2]
    sources, targets = {i for i, _ in links}, {j for _, j in links}
    pairs = list(phrase_pairs(sentence))
    for f, e in pairs:
        tight = is_tight((f, e), links)
        if max(len(f), len(e)) > (grammar.max_initial_length or math.inf):
            continue
        if not tight and not grammar.loose_terminals:
            continue
        # The source side of a gap is tight or loose: unaligned words attach anywhere.
        fillers = [
            (g, h)
            for g, h in pairs
            if tight and set(g) < set(f) and set(h) <= set(e) and _fits(g, grammar)
            if h[0] in targets
            if (
                h.stop in targets or h.stop == e.stop if grammar.kind == "gnf" else h[-1] in targets
            )
        ]
        derivations = [
            [_rule(sentence, f, e, gaps), *(_rule(sentence, g, h, ()) for g, h in gaps)]
            for size in range(grammar.gaps + 1)
            for gaps in combinations(sorted(fillers, key=lambda gap: gap[0].start), size)
            if _is_allowed(f, e, gaps, sources, grammar)
        ]
        if derivations:
            yield Occurrence(
                *_rule(sentence, f, e, ()),
                [tuple(rule for rule, _ in derivation) for derivation in derivations],
                [linked for derivation in derivations for linked in derivation],
                tight and all(len(derivation) == 1 for derivation in derivations),
            )


def _fits(source_span, grammar):
    return len(source_span) <= min(grammar.max_terminal_length, grammar.max_source_length)


def _is_allowed(f, e, gaps, aligned, grammar):
    if not gaps:
        return _fits(f, grammar)
    source_words = set(f).difference(*(g for g, _ in gaps))
    target_words = set(e).difference(*(h for _, h in gaps))
    return (
        all(left.stop < right.start for (left, _), (right, _) in pairwise(gaps))
        and bool(source_words & aligned)
        and len(source_words) + len(gaps) <= grammar.max_source_length
        and (grammar.kind == "hiero" or max(target_words) < min(h.start for _, h in gaps))
    )


def _rule(sentence, f, e, gaps):
    """The rule, and its links as (source index, target index, source word, target word)."""
    sides, kept = [], []
    for side, span in enumerate((f, e)):
        starts = {gap[side].start: f"[X,{number}]" for number, gap in enumerate(gaps, 1)}
        words = [at for at in span if not any(at in gap[side] for gap in gaps)]
        symbols = {at: sentence[side][at] for at in words} | starts
        sides.append(tuple(symbols[at] for at in sorted(symbols)))
        kept.append(words)
    links = frozenset(
        (kept[0].index(i), kept[1].index(j), sentence[0][i], sentence[1][j])
        for i, j in sentence[2]
        if i in kept[0]
    )
    return Rule(*sides), links


def greedy_cover(pairs):
    """Algorithm 1 over lists of derivations of rule numbers: the derivation that covers each."""
    grammar, chosen = set(), {}
    while uncovered := [x for x in range(len(pairs)) if x not in chosen]:
        degrees = Counter(r for x in uncovered for d in pairs[x] for r in d if r not in grammar)
        grammar.add(min(degrees, key=lambda rule: (-degrees[rule], rule)))
        for x in uncovered:
            if covered := [index for index, d in enumerate(pairs[x]) if grammar >= set(d)]:
                chosen[x] = covered[0]
    return [chosen[x] for x in range(len(pairs))]


def alignment_scorer(corpus):
    """A function from links to their scores lf and lb."""
    joint, sources, targets = Counter(), Counter(), Counter()
    for source, target, links in corpus:
        events = [(source[i], target[j]) for i, j in links]
        events += [(f, None) for i, f in enumerate(source) if all(i != m for m, _ in links)]
        events += [(None, e) for j, e in enumerate(target) if all(j != n for _, n in links)]
        joint.update(events)
        sources.update(f for f, _ in events)
        targets.update(e for _, e in events)
    return lambda links: (
        geometric_mean(joint[f, e] / sources[f] for _, _, f, e in links),
        geometric_mean(joint[f, e] / targets[e] for _, _, f, e in links),
    )


def variational_bayes(corpus, grammar, settings):
    """Algorithm 2: each rule's expected count in the last iteration."""
    data = [x for sentence in corpus for x in occurrences(sentence, grammar)]
    scores = alignment_scorer(corpus)
    alignments = defaultdict(set)
    for rule, links in (linked for x in data for linked in x.links):
        alignments[rule] |= links
    p0 = {rule: sum(scores(links)) / 2 for rule, links in alignments.items()}
    weights = {(x.pair, x.pair_links): geometric_mean(scores(x.pair_links)) for x in data}
    total_weight = sum(weights.values())

    u = u0 = {rule: settings.alpha * p0[rule] for rule in p0}
    for _ in range(settings.iterations):
        total = sum(u.values())
        pi = {rule: math.exp(digamma(u[rule]) - digamma(total)) for rule in u}
        expected = Counter()
        for x in data:
            lx = weights[x.pair, x.pair_links] / total_weight
            p = [
                (lx if len(d) == 1 else 0.5) / (lx + 0.5) * math.prod(pi[rule] for rule in d)
                for d in x.derivations
            ]
            for derivation, probability in zip(x.derivations, p, strict=True):
                for rule in derivation:
                    expected[rule] += probability / sum(p)
        u = {rule: u0[rule] + expected[rule] for rule in u0}
    return expected
