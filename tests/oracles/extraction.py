"""Phrase pairs and rules by brute force, straight from their definitions.

A sentence pair is (source words, target words, links). A phrase pair is two ranges of positions.
A rule is its source and target side, each a tuple of tokens such as `ne`, `[X,1]` and `pas`.
"""

import math
from collections import Counter
from itertools import combinations
from typing import NamedTuple


class Cut(NamedTuple):
    """One occurrence of a rule. Each side lists the positions of its words, and its gaps' names."""

    source: tuple[int | str, ...]
    target: tuple[int | str, ...]

    def rule(self, sentence):
        return tuple(
            tuple(words[at] if isinstance(at, int) else at for at in side)
            for side, words in zip(self, sentence, strict=False)
        )

    def links(self, sentence):
        """Between places among the symbols."""
        kept = ((i, j) for i, j in sentence[2] if i in self.source)
        return tuple(sorted((self.source.index(i), self.target.index(j)) for i, j in kept))


def phrase_pairs(sentence):
    """All pairs of spans with a link between them, and none that leaves them."""
    source, target, links = sentence
    target_spans = _spans(len(target))
    for f in _spans(len(source)):
        reached = {j for i, j in links if i in f}
        foreign = {j for i, j in links if i not in f}
        for e in target_spans if reached else ():
            if reached.issubset(e) and foreign.isdisjoint(e):
                yield f, e


def is_tight(pair, links):
    return all(
        {span[0], span[-1]} <= {link[side] for link in links} for side, span in enumerate(pair)
    )


def cuts_by_initial_pair(sentence, settings):
    """For each initial phrase pair, the list of its rules under the GrammarSettings."""
    links = sentence[2]
    pairs = list(phrase_pairs(sentence))
    tight = [pair for pair in pairs if is_tight(pair, links)]
    for f, e in pairs if settings.loose_terminals else tight:
        if max(len(f), len(e)) > (settings.max_initial_length or math.inf):
            continue
        smaller = [(g, h) for g, h in tight if set(g) < set(f)] if (f, e) in tight else []
        choices = _choices_apart(smaller, settings.gaps)
        yield [cut for gaps in choices if (cut := _subtract(f, e, gaps, links, settings))]


def weighted_cuts(corpus, settings):
    """Each occurrence with its sentence and its share of its initial pair's count."""
    for sentence in corpus:
        for cuts in cuts_by_initial_pair(sentence, settings):
            yield from ((cut, sentence, 1 / len(cuts)) for cut in cuts)


def rule_counts(corpus, settings):
    counts = Counter()
    for cut, sentence, count in weighted_cuts(corpus, settings):
        counts[cut.rule(sentence)] += count
    return counts


def _choices_apart(pairs, most):
    """Each choice of at most `most` pairs that don't touch on the source side, in source order."""
    yield ()
    for first in pairs if most else ():
        later = [pair for pair in pairs if pair[0].start > first[0].stop]
        yield from ((first, *rest) for rest in _choices_apart(later, most - 1))


def _subtract(f, e, gaps, links, settings):
    """The rule that the gaps leave, if the settings allow it."""
    source = _side(f, [g for g, _ in gaps])
    longest = settings.max_source_length if gaps else settings.max_terminal_length
    if len(source) > min(longest, settings.max_source_length):
        return None
    if not any(i in source for i, _ in links):
        return None
    target = _side(e, [h for _, h in gaps])
    first_gap = min((h.start for _, h in gaps), default=e.stop)
    late_words = {at for at in target if isinstance(at, int) and at > first_gap}
    if settings.kind == "gnf" and not any(j in late_words for _, j in links):
        return Cut(source, tuple(at for at in target if at not in late_words))
    return Cut(source, target) if settings.kind == "hiero" or not late_words else None


def _side(span, gaps):
    names = {gap.start: f"[X,{number}]" for number, gap in enumerate(gaps, 1)}
    hidden = {at for gap in gaps for at in gap[1:]}
    return tuple(names.get(at, at) for at in span if at not in hidden)


def _spans(length):
    return [range(start, end) for start, end in combinations(range(length + 1), 2)]
