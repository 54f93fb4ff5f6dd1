"""Long sentences are translated in pieces, so that time grows linearly with their length."""

from collections.abc import Iterator, Sequence

import numpy as np

from lrhiero.decode.derivation import concatenate
from lrhiero.decode.results import NBestList, Span

_BREAKS = (frozenset(".!?。！？"), frozenset(";:；："), frozenset(",，、"))


def cut(words: Sequence[str], max_length: int) -> Iterator[Span]:
    """Each piece ends after the last of the strongest punctuation in its second half, if any."""
    start = 0
    while len(words) - start > max_length:
        ends = range(start + max_length, start + max_length // 2, -1)
        breaks = (end for marks in _BREAKS for end in ends if words[end - 1] in marks)
        end = next(breaks, start + max_length)
        yield start, end
        start = end
    yield start, len(words)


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
    )
