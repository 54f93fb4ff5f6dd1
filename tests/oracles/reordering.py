"""Lexicalised reordering (Siahbani and Sarkar, 2017), literally: sections 2.1 and 2.2."""

from collections import Counter, defaultdict

from oracles.extraction import cuts_by_initial_pair, phrase_pairs


def orientation_counts(corpus, grammar, neighbours):
    """For each phrase pair of a rule, a Counter of (direction, orientation)."""
    counts = defaultdict(Counter)
    for sentence in corpus:
        source, target, links = sentence
        by_words = [(range(i, i + 1), range(j, j + 1)) for i, j in links]
        others = by_words if neighbours == "words" else list(phrase_pairs(sentence))
        markers = [
            (range(i, i + 1), range(j, j + 1)) for i, j in [(-1, -1), map(len, sentence[:2])]
        ]
        places = {
            tuple(tuple(at for at in side if isinstance(at, int)) for side in cut)
            for cuts in cuts_by_initial_pair(sentence, grammar)
            for cut in cuts
        }
        for f, e in places:
            before = [g for g, h in others + markers if h[-1] + 1 == e[0]]
            after = [g for g, h in others + markers if e[-1] + 1 == h[0]]
            previous = min(({_orientation(g, f) for g in before} | {"D"}), key="MSD".index)
            following = min(({_orientation(f, g) for g in after} | {"D"}), key="MSD".index)
            pair = _with_inner_gaps(source, f), tuple(target[at] for at in e)
            counts[pair].update([("previous", previous), ("next", following)])
    return counts


def smoothed(counts, alpha):
    """Recursive MAP smoothing. Each pair's six probabilities, and under None those of the prior."""
    corpus, of_source, of_target = Counter(), defaultdict(Counter), defaultdict(Counter)
    for (f, e), seen in counts.items():
        for total in (corpus, of_source[f], of_target[e]):
            total.update(seen)

    def estimate(seen, *priors):
        return {
            (d, o): (seen[d, o] + sum(alpha * prior[d, o] for prior in priors))
            / (sum(seen[d, other] for other in "MSD") + alpha * len(priors))
            for d in ("previous", "next")
            for o in "MSD"
        }

    p = estimate(corpus, defaultdict(lambda: 1 / 3))
    model = {
        (f, e): estimate(seen, estimate(of_source[f], p), estimate(of_target[e], p))
        for (f, e), seen in counts.items()
    }
    return {pair: list(values.values()) for pair, values in (model | {None: p}).items()}


def shift_reduce(phrases):
    """For the source positions of each rule in turn: its orientation, and then the span S."""
    span = previous = (-1, -1)
    for phrase in phrases:
        to_span = _orientation(span, phrase)
        orientation = _orientation(previous, phrase) if to_span == "D" else to_span
        if to_span != "D" or span[0] <= phrase[0] <= phrase[-1] <= span[-1]:
            span = min(span[0], phrase[0]), max(span[-1], phrase[-1])
        else:
            span = phrase[0], phrase[-1]
        previous = phrase
        yield orientation, span


def decoded_orientations(phrases, method):
    if method == "shift-reduce":
        return [orientation for orientation, _ in shift_reduce(phrases)]
    return list(map(_orientation, [(-1,), *phrases], phrases))


def _orientation(earlier, later):
    """Of two source phrases whose translations follow one another."""
    return "M" if later[0] == earlier[-1] + 1 else "S" if later[-1] + 1 == earlier[0] else "D"


def _with_inner_gaps(words, positions):
    symbols, gaps = [], 0
    for at in positions:
        if symbols and at - 1 not in positions:
            gaps += 1
            symbols.append(f"[X,{gaps}]")
        symbols.append(words[at])
    return tuple(symbols)
