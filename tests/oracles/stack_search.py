"""Pruned search over stacks: Algorithm 1 of Siahbani and Sarkar (EMNLP 2014), and beam search.

What is `left` of a hypothesis is a tuple of spans: a stack in left-to-right search, and the runs of
uncovered words in phrase-based search. There is no reordering model.
"""

import math
from collections import defaultdict
from functools import cache
from itertools import pairwise, product
from typing import NamedTuple

from oracles.search import applications, features, may_follow, phrases_in, usable_rules


class TieError(Exception):
    """Rounding could decide what is pruned."""


class Hypothesis(NamedTuple):
    rank: float
    """The score with the future cost."""
    score: float
    texts: frozenset
    """With those of all hypotheses that were recombined into this one."""
    left: tuple
    last_end: int
    context: tuple


class StackSearch:
    def __init__(self, words, rules, lm, weights, search):
        self.words, self.lm, self.weights, self.search = words, lm, weights, search
        self.rules = usable_rules(words, rules, search)
        self.phrases = phrases_in(words, self.rules)
        self.future = cache(self._future)

    def run(self):
        """The best score, and all translations that survive."""
        start = ("<s>",)
        stacks = [[Hypothesis(0, 0, frozenset([()]), ((0, len(self.words)),), 0, start)]]
        for covered in range(1, len(self.words) + 1):
            cubes = [c for p, s in enumerate(stacks) for c in self._cubes(s, covered - p)]
            if self.search.pruning == "beam":
                found = [self._extend(*cell) for cube in cubes for cell in product(*cube)]
                stacks.append(_best(_recombine(found), self.search.pop_limit))
            else:
                stacks.append(_recombine(self._merge(cubes)))
        texts = {" ".join(text) for hypothesis in stacks[-1] for text in hypothesis.texts}
        return max(hypothesis.score for hypothesis in stacks[-1]), texts

    def _cubes(self, stack, size):
        groups = defaultdict(list)
        for h in stack:
            groups[h.left[0] if self.search.decoder == "lr" else (h.left, h.last_end)].append(h)
        for hypotheses in groups.values():
            placements = defaultdict(list)
            for step in self._moves(hypotheses[0]):
                if len(step.positions) == size:
                    placements[step.rule.source, step.rule.kind, step[1:]].append(step)
            for steps in placements.values():
                yield _in_order(hypotheses, lambda h: h.rank), _in_order(steps, self._estimate)

    def _merge(self, cubes):
        """Queue diversity is 1, or else so high that it takes in whole cubes."""
        queue, seen, popped = {}, set(), []

        def push(cube, row, column):
            hypotheses, steps = cubes[cube]
            if row < len(hypotheses) and column < len(steps) and (cube, row, column) not in seen:
                seen.add((cube, row, column))
                queue[cube, row, column] = self._extend(hypotheses[row], steps[column])

        for cube, axes in enumerate(cubes):
            cells = product(*(range(len(axis)) for axis in axes))
            for cell in cells if self.search.queue_diversity > 1 else [(0, 0)]:
                push(cube, *cell)
        while queue and len(popped) < self.search.pop_limit:
            (best,) = _best(queue.values(), 1)
            cube, row, column = next(cell for cell in queue if queue[cell] is best)
            popped.append(queue.pop((cube, row, column)))
            push(cube, row + 1, column)
            push(cube, row, column + 1)
        return popped

    def _moves(self, h):
        if self.search.decoder == "lr":
            return applications(self.words, self.rules, h.left[0])
        left, limit = {at for span in h.left for at in range(*span)}, self.search.distortion_limit
        return (step for step in self.phrases if may_follow(step, left, h.last_end, limit))

    def _extend(self, h, step):
        score, left, last_end = h.score + self._placed(step), (*step.gaps, *h.left[1:]), 0
        if self.search.decoder == "phrase":
            start, last_end = step.span
            parts = (p for a, b in h.left for p in [(a, min(b, start)), (max(a, last_end), b)])
            left = tuple((a, b) for a, b in parts if a < b)
            score += self.weights["distortion"] * abs(start - h.last_end)
        of_lm, context = self._query(h.context, _words(step) + ("</s>",) * (not left))
        texts = frozenset(text + _words(step) for text in h.texts)
        rank = score + of_lm + sum(map(self.future, left))
        return Hypothesis(rank, score + of_lm, texts, left, last_end, context)

    def _future(self, span):
        """From the terminal rules, as in phrase-based search, or else from all rules and glue."""
        start, end = span
        with_rules = self.search.future_cost == "rules"
        steps = [s for s in applications(self.words, self.rules, span) if with_rules or not s.gaps]
        seam = self.weights["glue"] * with_rules
        return max(
            [self._estimate(step) + sum(map(self.future, step.gaps)) for step in steps]
            + [
                self.future((start, m)) + seam + self.future((m, end))
                for m in range(start + 1, end)
            ]
        )

    def _estimate(self, step):
        return self._placed(step) + self._query((), _words(step))[0]

    def _placed(self, step):
        values = features([step], self.search.model_copy(update={"decoder": "lr"}), None)
        values["words"] = len(_words(step))
        return sum(self.weights[name] * value for name, value in values.items())

    def _query(self, context, words):
        total = 0
        for word in words:
            found, context = self.lm.query(context, word)
            total += found.score
        return self.weights["lm"] * math.log(10) * total, context


def _words(step):
    return tuple(symbol for symbol in step.rule.target if isinstance(symbol, str))


def _recombine(hypotheses):
    by_state = defaultdict(list)
    for h in hypotheses:
        by_state[h.left, h.last_end, h.context].append(h)
    return [
        max(equal, key=lambda h: h.rank)._replace(
            texts=frozenset().union(*(h.texts for h in equal))
        )
        for equal in by_state.values()
    ]


def _best(hypotheses, count):
    ranked = sorted(hypotheses, key=lambda h: -h.rank)
    _in_order(ranked[count - 1 : count + 1], lambda h: h.rank)
    return ranked[:count]


def _in_order(items, score):
    if any(b - a < 1e-4 for a, b in pairwise(sorted(map(score, items)))):
        raise TieError
    return sorted(items, key=score, reverse=True)
