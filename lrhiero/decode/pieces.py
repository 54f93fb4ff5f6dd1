"""Long sentences are translated in pieces, so that time grows linearly with their length."""

from collections.abc import Iterator, Sequence

import numpy as np

from lrhiero.corpus.preparing.protecting.literals import BREAK
from lrhiero.decode.derivation import concatenate
from lrhiero.decode.results import Marks, NBestList, Span, Term

_BREAKS = (frozenset(".!?。！？"), frozenset(";:；："), frozenset(",，、"))


def cut(words: Sequence[str], max_length: int, marks: Marks = ()) -> Iterator[Span]:
    """A break between the segments of a line is a piece of its own, so that no word crosses it."""
    terms = [mark for mark in marks if isinstance(mark, Term)]
    start = 0
    for end in (at for at, word in enumerate(words) if word == BREAK):
        yield from _cut_segment(words, (start, end), max_length, terms)
        yield end, (start := end + 1)
    yield from _cut_segment(words, (start, len(words)), max_length, terms)


def _cut_segment(
    words: Sequence[str], segment: Span, max_length: int, terms: list[Term]
) -> Iterator[Span]:
    """Each piece ends after the last of the strongest punctuation in its second half, if any."""
    start, stop = segment
    while stop - start > max_length:
        ends = range(start + max_length, start + max_length // 2, -1)
        breaks = (end for marks in _BREAKS for end in ends if words[end - 1] in marks)
        end = next(breaks, start + max_length)
        for term in terms:
            if term.start < end < term.end:
                end = term.start if term.start > start else term.end
        yield start, end
        start = end
    if start < stop:
        yield start, stop


def marks_within(marks: Marks, start: int, end: int) -> Marks:
    """Counted from the piece's start."""
    return [
        (i - start, j - start, it) if isinstance(it, str) else Term(i - start, j - start, it)
        for i, j, it in marks
        if start <= i < j <= end
    ]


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
