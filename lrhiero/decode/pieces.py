"""Long sentences are translated in pieces, so that time grows linearly with their length."""

from collections.abc import Iterator, Sequence

import numpy as np

from lrhiero.corpus.preparing.protecting.literals import BREAK
from lrhiero.decode.derivation import concatenate
from lrhiero.decode.results import NBestList, Span

_BREAKS = (frozenset(".!?。！？"), frozenset(";:；："), frozenset(",，、"))


def cut(words: Sequence[str], max_length: int) -> Iterator[Span]:
    """A break between the segments of a line is a piece of its own, so that no word crosses it."""
    start = 0
    for end in (at for at, word in enumerate(words) if word == BREAK):
        yield from _cut_segment(words, start, end, max_length)
        yield end, (start := end + 1)
    yield from _cut_segment(words, start, len(words), max_length)


def _cut_segment(words: Sequence[str], start: int, stop: int, max_length: int) -> Iterator[Span]:
    """Each piece ends after the last of the strongest punctuation in its second half, if any."""
    while stop - start > max_length:
        ends = range(start + max_length, start + max_length // 2, -1)
        breaks = (end for marks in _BREAKS for end in ends if words[end - 1] in marks)
        end = next(breaks, start + max_length)
        yield start, end
        start = end
    if start < stop:
        yield start, stop


def join(first: NBestList, second: NBestList, offset: int, count: int) -> NBestList:
    """The best distinct combinations. The second piece starts at source word `offset`."""
    scores = np.add.outer(first.scores, second.scores)
    chosen: dict[str, tuple[int, int]] = {}
    for cell in np.argsort(-scores, axis=None, kind="stable").tolist():
        row, column = divmod(cell, len(second.texts))
        chosen.setdefault(f"{first.texts[row]} {second.texts[column]}".strip(" "), (row, column))
        if len(chosen) == count:
            break
    rows, columns = np.array(list(chosen.values())).T
    derivation = None
    if first.derivation and second.derivation:
        derivation = concatenate(first.derivation, second.derivation, offset)
    return NBestList(
        list(chosen),
        first.features[rows] + second.features[columns],
        scores[rows, columns],
        first.lm_queries + second.lm_queries,
        first.cpu_seconds + second.cpu_seconds,
        derivation,
        first.distinct_lm_queries + second.distinct_lm_queries,
        [
            (*first.traces[row], *((offset + at, steps) for at, steps in second.traces[column]))
            for row, column in (chosen.values() if first.traces else ())
        ],
    )
