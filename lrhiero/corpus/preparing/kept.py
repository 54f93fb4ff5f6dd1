"""Where each prepared line came from, so that files with an item a sentence can follow the text."""

from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import TypeVar

from lrhiero.corpus.reading.text import read_prepared
from lrhiero.errors import InputError

Item = TypeVar("Item")


def format_origin(corpus: int, sentence: int) -> str:
    return f"{corpus}\t{sentence}"


def read_origins(kept: Path) -> Iterator[tuple[int, int]]:
    """The corpus and the sentence in it of each prepared line. Both count from 1, and rise."""
    for line in read_prepared(kept):
        corpus, sentence = line.split("\t")
        yield int(corpus), int(sentence)


def carry_along(kept: Path, corpora: Sequence[Iterable[Item] | None]) -> Iterator[Item | None]:
    """The item of each prepared line, from the items of all the sentences of each corpus.

    A corpus that is None gives None. A dev or test set of its own is a single corpus, while one
    that was held out refers to the training corpora.
    """
    numbered = [None if items is None else enumerate(items, 1) for items in corpora]
    for corpus, sentence in read_origins(kept):
        items = numbered[corpus - 1]
        if items is None:
            yield None
            continue
        for number, item in items:
            if number == sentence:
                yield item
                break
        else:
            raise InputError(f"the file that goes with corpus {corpus} has no sentence {sentence}")
