"""The merits of pruning, from a grammar's rows as dictionaries."""

import math
import re
from itertools import count

from oracles.extraction import phrase_pairs

GAP = re.compile(r"\[X,\d\]")


def sentences_with(side, sentences):
    symbols = [r"(\S+ )+" if GAP.fullmatch(s) else re.escape(s) + " " for s in side.split(" ")]
    pattern = re.compile(" " + "".join(symbols))
    return {n for n, words in enumerate(sentences) if pattern.search(f" {' '.join(words)} ")}


def relative_entropy(rule, log_p):
    """`log_p` maps the source and target text of all rules to log p(e|f)."""
    source, target = rule["source"].split(" "), rule["target"].split(" ")
    links = [tuple(map(int, link.split("-"))) for link in rule["alignment"].split()]
    links += [(i, target.index(symbol)) for i, symbol in enumerate(source) if GAP.fullmatch(symbol)]

    def look_up(source, target):
        numbers = count(1)
        renamed = {s: f"[X,{next(numbers)}]" for s in source if GAP.fullmatch(s)}
        text = tuple(" ".join(renamed.get(s, s) for s in side) for side in (source, target))
        return log_p.get(text, -math.inf)

    best = -math.inf
    for f, e in phrase_pairs((source, target, links)):
        if len(f) == len(source):
            continue
        inner = look_up(source[f.start : f.stop], target[e.start : e.stop])
        outer = look_up(
            [*source[: f.start], "[X,0]", *source[f.stop :]],
            [*target[: e.start], "[X,0]", *target[e.stop :]],
        )
        best = max(best, inner + outer)
        if f.start == e.start == 0:
            best = max(best, inner + look_up(source[f.stop :], target[e.stop :]))
    return rule["count"] * (rule["log_p_e_given_f"] - (-10 if best == -math.inf else best))
