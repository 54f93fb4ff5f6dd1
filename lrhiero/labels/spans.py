"""Labelled spans, the one form of source syntax, and the file that holds them.

The file has a line for each sentence of prepared text: `0:1:ART 0:2:NP 1:2:NN`. The line of a
sentence without a parse is blank.
"""

import re
from collections.abc import Iterable, Iterator
from functools import lru_cache
from pathlib import Path

from lrhiero.corpus.reading.text import read_prepared, write_lines
from lrhiero.errors import InputError

LabelledSpan = tuple[int, int, str]
"""The first word, the position after the last word, and the label."""

PLAIN = "X"
"""The non-terminal that matches any span, and so is never a label."""

_SPAN = re.compile(r"([0-9]{1,9}):([0-9]{1,9}):(\S+)")


def read_labels(path: Path) -> Iterator[list[LabelledSpan]]:
    for number, line in enumerate(read_prepared(path), 1):
        try:
            yield list(map(_parse_span, line.split()))
        except ValueError as error:
            raise InputError(str(error), path, number) from None


def write_labels(path: Path, sentences: Iterable[Iterable[LabelledSpan]]) -> None:
    lines = (" ".join(f"{s}:{e}:{label}" for s, e, label in spans) for spans in sentences)
    write_lines(path, lines)


@lru_cache(maxsize=1 << 16)  # A corpus has millions of spans, but few distinct ones.
def _parse_span(text: str) -> LabelledSpan:
    found = _SPAN.fullmatch(text)
    if not found or int(found[1]) >= int(found[2]):
        raise ValueError(f"expected a span such as 0:2:NP, not {text!r}")
    return int(found[1]), int(found[2]), found[3]
