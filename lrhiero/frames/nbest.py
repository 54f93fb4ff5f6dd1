"""N-best lists, from a file or from a translator."""

from array import array
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, islice
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, overload

import numpy as np
import pandas as pd

from lrhiero.errors import InputError
from lrhiero.exchange.weights import nbest_format
from lrhiero.exchange.weights.nbest_format import NBestEntry
from lrhiero.frames.columns import TEXT, check_chunksize, feature_columns
from lrhiero.frames.folders import existing

if TYPE_CHECKING:
    from lrhiero.translator import Translation

Source = str | PathLike[str] | Iterable[Sequence["Translation"]]


@overload
def read_nbest(
    source: Source, *, chunksize: None = None, encoding: str | None = None
) -> pd.DataFrame: ...


@overload
def read_nbest(
    source: Source, *, chunksize: int, encoding: str | None = None
) -> Iterator[pd.DataFrame]: ...


def read_nbest(
    source: Source, *, chunksize: int | None = None, encoding: str | None = None
) -> pd.DataFrame | Iterator[pd.DataFrame]:
    """A row for each translation: `sentence` from 0, `rank` from 1, `text`, `score`, its features.

    `source` is a file of ours, Moses, cdec or Joshua, or what a `Translator`'s `nbest` or `stream`
    gives. With `chunksize`, the result is an iterator over frames of that many rows.
    """
    check_chunksize(chunksize)
    features: dict[str, None] = {}
    if isinstance(source, str | PathLike):
        path = existing(source)
        if path.is_dir():
            raise InputError("this is a folder; `lrhiero translate --nbest` writes a list", path)
        if chunksize and path.is_file():
            # A feature may first appear on the last line, and all chunks have the same columns.
            features = {name: None for entry in _in_file(path, encoding) for name in entry.features}
        entries = _in_file(path, encoding)
    else:
        entries = _of_translator(source)
    if chunksize is None:
        return _frame(entries, features, Counter(), 0)
    return _chunks(entries, features, chunksize)


def _in_file(path: Path, encoding: str | None) -> Iterator[NBestEntry]:
    for line, entry in nbest_format.read_nbest(path, encoding):
        if entry.sentence >= 2**63:
            raise InputError("the sentence number is too large", path, line)
        yield entry


def _of_translator(lists: Iterable[Sequence["Translation"]]) -> Iterator[NBestEntry]:
    for sentence, entries in enumerate(lists):
        if not isinstance(entries, Sequence) or not all(hasattr(e, "features") for e in entries):
            raise TypeError("give one path, or a list of translations for each sentence")
        yield from (NBestEntry(sentence, e.text, e.features, e.score) for e in entries)


def _chunks(
    entries: Iterator[NBestEntry], features: dict[str, None], size: int
) -> Iterator[pd.DataFrame]:
    ranks: Counter[int] = Counter()
    for number, first in enumerate(entries):
        yield _frame(chain([first], islice(entries, size - 1)), features, ranks, number * size)


def _frame(
    entries: Iterable[NBestEntry], features: dict[str, None], ranks: Counter[int], first_row: int
) -> pd.DataFrame:
    """`features` and `ranks` carry over to the next chunk. A feature that an entry lacks is 0."""
    sentences, places, scores = array("q"), array("q"), array("d")
    texts: list[str] = []
    values = {name: array("d") for name in features}
    for entry in entries:
        if not entry.features.keys() <= values.keys():
            zeros = bytes(8 * len(texts))
            values |= {name: array("d", zeros) for name in entry.features if name not in values}
        ranks[entry.sentence] += 1
        sentences.append(entry.sentence)
        places.append(ranks[entry.sentence])
        texts.append(entry.text)
        scores.append(np.nan if entry.score is None else entry.score)
        for name, column in values.items():
            column.append(entry.features.get(name, 0.0))
    features |= dict.fromkeys(values)
    index = pd.RangeIndex(first_row, first_row + len(texts))
    columns = {
        "sentence": np.asarray(sentences),
        "rank": np.asarray(places),
        "text": pd.Series(texts, index, TEXT),
        "score": np.asarray(scores),
    }
    for name, title in feature_columns(values, list(columns)).items():
        columns[title] = np.asarray(values[name])
    return pd.DataFrame(columns, index)
