"""Translation probabilities and lexical weights (Koehn et al., 2003), and their smoothing
(Foster, Kuhn and Johnson, 2006). Side 0 is the source and side 1 the target."""

from collections import Counter
from math import prod
from statistics import mean


def word_probabilities(corpus):
    """w(pair of words, the side that is given). None is the partner of an unaligned word."""
    joint = Counter()
    for source, target, links in corpus:
        joint.update((source[i], target[j]) for i, j in links)
        joint.update((f, None) for i, f in enumerate(source) if all(i != m for m, _ in links))
        joint.update((None, e) for j, e in enumerate(target) if all(j != n for _, n in links))
    totals = [_totals(joint, side) for side in (0, 1)]
    return lambda pair, given: joint[pair] / totals[given][pair[given]]


def lexical_weight(rule, links, given, w):
    def factor(at, word):
        pairs = [(rule[0][i], rule[1][j]) for i, j in links if (j, i)[given] == at]
        return mean(w(pair, given) for pair in pairs or [((None, word), (word, None))[given]])

    predicted = enumerate(rule[1 - given])
    return prod(factor(at, word) for at, word in predicted if not word.startswith("[X,"))


def probabilities(counts, occurrences, given, method):
    """A rule's discount goes by its occurrences, and takes a like share of its fractional count."""
    totals, n = _totals(counts, given), Counter(occurrences.values())

    def kept_share(seen):
        if method == "kneser-ney":
            k, y = min(seen, 3), n[1] / (n[1] + 2 * n[2])
            return 1 - (k - (k + 1) * y * n[k + 1] / n[k]) / seen
        if method == "good-turing" and seen < 10:
            return min(1, max((c + 1) * n[c + 1] / (c * n[c]) for c in range(1, seen + 1)))
        return 1

    kept = {rule: count * kept_share(occurrences[rule]) for rule, count in counts.items()}
    if method == "kneser-ney":
        freed = _totals({rule: counts[rule] - kept[rule] for rule in counts}, given)
        rules_with = _totals(dict.fromkeys(counts, 1), 1 - given)
        for rule in kept:
            kept[rule] += freed[rule[given]] * rules_with[rule[1 - given]] / len(counts)
    return {rule: count / totals[rule[given]] for rule, count in kept.items()}


def _totals(counts, side):
    totals = Counter()
    for pair, count in counts.items():
        totals[pair[side]] += count
    return totals
