"""The field of a rule that holds its features: `name=value`, bare numbers, or both."""

from typing import NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from lrhiero.exchange.grammars.lines import Lines
from lrhiero.exchange.grammars.rules import TEXT_COLUMNS, Scores
from lrhiero.exchange.grammars.tokens import Integers, Tokens, split_column
from lrhiero.model.features import DECODER_FEATURES
from lrhiero.model.packing import MAX_FEATURE_VALUE, MAX_FEATURES
from lrhiero.native.columns import from_numbers, to_numbers

LOWEST_LOG = -100.0
"""What Moses takes for the logarithm of 0."""


class Field(NamedTuple):
    scores: Scores
    """A feature that a rule lacks is 0."""
    unnamed: Integers
    """How many bare numbers each rule has."""


def unnamed_feature(index: int) -> str:
    return f"tm_{index}"


def stored_name(name: str) -> str:
    """A grammar's feature gives way to the decoder's of that name, and to the table's columns."""
    return f"rule_{name}" if name in DECODER_FEATURES or name in TEXT_COLUMNS else name


def read_scores(lines: Lines, index: int, are_probabilities: bool) -> Field:
    """Bare numbers are stored as logarithms if they are probabilities; all else is as written."""
    offsets, tokens = split_column(lines.column(index))
    parts = pc.split_pattern(tokens, "=", max_splits=1, reverse=True)
    edges = from_numbers(parts.offsets)
    is_named = np.diff(edges) == 2
    names = pc.dictionary_encode(parts.values.take(to_numbers(edges[:-1][is_named])))
    values = _to_numbers(parts.values.take(to_numbers(edges[1:] - 1)))

    columns = np.zeros(len(tokens), np.int64)
    features = Tokens(offsets, columns, [""])
    unnamed = features.count(~is_named)
    width = int(unnamed.max(initial=0))
    columns[~is_named] = features.ranks(~is_named)[~is_named] - 1
    columns[is_named] = width + from_numbers(names.indices)
    titles = [*map(unnamed_feature, range(width)), *map(stored_name, names.dictionary.to_pylist())]

    def refuse(faulty: NDArray[np.bool_], cause: str) -> None:
        if faulty.any():
            at = int(faulty.argmax())
            raise lines.error(features.rows[at], cause.format(repr(tokens[at].as_py()[:60])))

    refuse(np.isnan(values), "{} is neither a number nor of the form name=number")
    refuse(columns == (titles.index("") if "" in titles else -1), "{} has no name")
    refuse(columns >= MAX_FEATURES, f"with {{}} there are over {MAX_FEATURES} features, the limit")
    too_large = ~(np.abs(values) <= MAX_FEATURE_VALUE)
    refuse(too_large, f"{{}} is beyond the limit of ±{MAX_FEATURE_VALUE:g}")
    if are_probabilities:
        cause = "{} is below 0, but bare numbers in this table are probabilities, not logarithms"
        refuse(~is_named & (values < 0), cause)
        values[~is_named] = np.log(np.maximum(values[~is_named], np.exp(LOWEST_LOG)))

    cells = np.bincount(columns * len(lines) + features.rows, values, len(titles) * len(lines))
    scores: Scores = {}
    for title, column in zip(titles, cells.reshape(len(titles), len(lines)), strict=True):
        scores[title] = (scores.get(title, 0) + column).astype(np.float32)
    return Field(scores, unnamed)


def _to_numbers(texts: pa.Array) -> NDArray[np.float64]:
    """NaN for all that is no number."""
    try:
        return from_numbers(texts.cast(pa.float64())).copy()
    except pa.ArrowInvalid:
        return np.array(list(map(_to_number, texts.to_pylist())))


def _to_number(text: str) -> float:
    try:
        return float(text.replace("−", "-").replace("_", "?"))
    except ValueError:
        return np.nan
