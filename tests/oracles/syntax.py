"""Labelled extraction and search (Hoang and Koehn, 2010), straight from their definitions.

A rule is (left-hand side, source, target). A gap is (label, number) in the source, and its number
in the target.
"""

from collections import Counter
from functools import cache
from itertools import combinations, pairwise, product

from oracles.extraction import is_tight, phrase_pairs


def labelled_counts(source, target, links, labels, settings):
    """For `kind: hiero`."""
    counts = _shared_counts(source, target, links, labels, settings)
    if settings.backoff == "all":
        plain = settings.model_copy(update={"gaps": min(settings.gaps, 2), "backoff": "none"})
        counts.update(_shared_counts(source, target, links, [], plain))
    return counts


def _shared_counts(source, target, links, labels, settings):
    """Each tight pair shares one count among its rules."""

    def labels_of(span):
        found = [label for *where, label in labels if tuple(where) == span]
        return list(dict.fromkeys(found))[: settings.labels_per_span]

    def choices(span):
        return labels_of(span) or ([] if settings.labels == "strict" and labels else ["X"])

    pairs = [
        ((f.start, f.stop), (e.start, e.stop))
        for f, e in phrase_pairs((source, target, links))
        if is_tight((f, e), links) and max(len(f), len(e)) <= settings.max_initial_length
    ]
    counts = Counter()
    for pair in pairs:
        (start, end), _ = pair
        inner = [p for p in pairs if p != pair and start <= p[0][0] and p[0][1] <= end]
        rules = []
        for gaps in (g for size in range(settings.gaps + 1) for g in combinations(inner, size)):
            spans = [span for span, _ in gaps]
            touching = [(a, b) for a, b in pairwise(spans) if a[1] == b[0]]
            words = set(range(start, end)).difference(*(range(*span) for span in spans))
            is_lexicalised = any(i in words for i, _ in links)
            length = len(words) + len(gaps)
            if (
                any(a[1] > b[0] for a, b in pairwise(spans))
                or any(not labels_of(a) and not labels_of(b) for a, b in touching)
                or not (is_lexicalised or any(map(labels_of, spans)))
                or length > settings.max_source_length
                or (not gaps and length > settings.max_terminal_length)
            ):
                continue
            namings = set(product(choices((start, end)), *map(choices, spans)))
            plain = ("X",) * (len(gaps) + 1)
            if settings.backoff == "all":
                limit = settings.max_labelled_words
                namings = namings - {plain} if limit is None or len(words) <= limit else set()
            elif {"none": False, "words": length == 1, "phrases": not gaps}[settings.backoff]:
                namings.add(plain)
            for lhs, *names in namings:
                in_source = {span: (names[n], n + 1) for n, span in enumerate(spans)}
                in_target = {span: n for n, (_, span) in enumerate(gaps, 1)}
                rules.append(
                    (lhs, _side(source, pair[0], in_source), _side(target, pair[1], in_target))
                )
        for rule in rules:
            counts[rule] += 1 / len(rules)
    return counts


def _side(words, span, gaps):
    symbols = {at: words[at] for at in range(*span)}
    for (start, end), gap in gaps.items():
        symbols |= dict.fromkeys(range(start, end)) | {start: gap}
    return tuple(symbol for symbol in symbols.values() if symbol is not None)


def translations(words, labels, rules, decoder, glue, unknown):
    """The best score of each derivable string, less that of the LM. `rules` maps to scores."""

    def bears(label, start, end):
        return label == "X" or (start, end, label) in labels

    def matches(symbols, start, end):
        if not symbols or start == end:
            yield from [()] * (not symbols and start == end)
        elif isinstance(symbols[0], str):
            if symbols[0] == words[start]:
                yield from matches(symbols[1:], start + 1, end)
        else:
            for stop in range(start + 1, end + 1):
                if bears(symbols[0][0], start, stop):
                    yield from (((start, stop), *rest) for rest in matches(symbols[1:], stop, end))

    usable = [(*rule, score) for rule, score in rules.items()]
    copied = [
        at
        for at, word in enumerate(words)
        if not any(source == (word,) and bears(lhs, at, at + 1) for lhs, source, _ in rules)
    ]
    if decoder == "lr":
        usable += [("X", (word,), (word,), unknown) for word in {words[at] for at in copied}]
        first, second = ("X", 1), ("X", 2)
        for _, source, target, score in list(usable):
            if all(isinstance(symbol, str) for symbol in source):
                usable += [
                    ("X", (first, *source), (*target, 1), score + glue),
                    ("X", (*source, first), (*target, 1), score + glue),
                    ("X", (first, *source, second), (*target, 1, 2), score + glue),
                    ("X", (first, *source, second), (*target, 2, 1), score + glue),
                ]

    @cache
    def inside(start, end):
        found = [((words[start],), unknown)] * (end == start + 1 and start in copied)
        for lhs, source, target, score in usable:
            for gaps in matches(source, start, end) if bears(lhs, start, end) else ():
                for parts in product(*(inside(*gap).items() for gap in gaps)):
                    runs = [[s] if isinstance(s, str) else parts[s - 1][0] for s in target]
                    text = tuple(word for run in runs for word in run)
                    found.append((text, score + sum(part[1] for part in parts)))
        return _best(found)

    @cache
    def prefix(end):
        found = list(inside(0, end).items())
        for seam in range(1, end):
            parts = product(prefix(seam).items(), inside(seam, end).items())
            found += [(a + b, one + other + glue) for (a, one), (b, other) in parts]
        return _best(found)

    return inside(0, len(words)) if decoder == "lr" else prefix(len(words))


def _best(scored):
    return dict(sorted(scored, key=lambda entry: entry[1]))
