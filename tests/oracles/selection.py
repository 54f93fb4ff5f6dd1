"""Which rows of a whole grammar table a selection keeps. They need a column of `sentences`."""

from collections import defaultdict

import numpy as np


def select(rows, settings):
    def length(row):
        return len(row["source"].split(" "))

    def is_frequent(row):
        if row["gaps"]:
            return row["sentences"] >= settings.min_sentences_with_gaps
        is_spared = length(row) <= settings.spared_length
        return is_spared or row["sentences"] >= settings.min_sentences

    by_source = defaultdict(list)
    for number, row in enumerate(rows):
        if is_frequent(row):
            by_source[row["lhs"], row["source"]].append(number)
    needed, others = [], []
    for numbers in by_source.values():
        best = sorted(numbers, key=lambda n: -rows[n]["count"])[: settings.per_source]
        needed += best[: length(rows[best[0]]) == 1]
        others += best[length(rows[best[0]]) == 1 :]

    def merit(number):
        row = rows[number]
        return np.float32(row["sentences"] + row["count"] / row["occurrences"]), -number

    room = len(others) if settings.max_rules is None else max(0, settings.max_rules - len(needed))
    return [rows[n] for n in sorted(needed + sorted(others, key=merit, reverse=True)[:room])]


def phrase_pair(row):
    """Of a rule in GNF or a row of a reordering table: words, and None for a gap between them."""
    source, target = (
        [None if token.startswith("[") else token for token in row[side].split(" ")]
        for side in ("source", "target")
    )
    return tuple(source[source[0] is None : -1 if source[-1] is None else None]), tuple(
        filter(None, target)
    )
