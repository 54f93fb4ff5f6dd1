"""Reordering tables as Moses has them: `source ||| target ||| six probabilities`.

The source of a rule with gaps keeps those between its words, as `[X][X]`. One more line holds the
probabilities of all pairs that the table lacks.
"""

import json
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from lrhiero.config.grammar import ORIENTATIONS
from lrhiero.errors import InputError
from lrhiero.exchange.escaping import unescape_word
from lrhiero.exchange.grammars import writer
from lrhiero.exchange.grammars.lines import read_batches
from lrhiero.exchange.grammars.rules import Rules, Symbol, gap_numbers, spell_side
from lrhiero.exchange.grammars.scores import read_scores
from lrhiero.exchange.grammars.sides import MOSES_GAP
from lrhiero.exchange.grammars.tokens import Mask, Tokens, concatenate
from lrhiero.exchange.grammars.words import Factors
from lrhiero.grammar.symbols import Gap
from lrhiero.labels.spans import PLAIN
from lrhiero.model.manifest import map_array
from lrhiero.model.scores import Scores
from lrhiero.native import _packing
from lrhiero.native.columns import from_strings, to_numbers

_UNSEEN = "<unseen-pair>"
_EXPECTED = "`source ||| target ||| six probabilities`, a table of type msd-bidirectional-fe"
_GAP = Gap(PLAIN, 1)
_ROUNDING = 1e-3
_WIDTH = len(ORIENTATIONS)


def read_reordering(path: Path, encoding: str | None, drops_factors: bool) -> Iterator[pa.Table]:
    """Tables in the form of ours. Only a table that we wrote has a `prior`, on its first line."""
    metadata, factors = None, (Factors("source"), Factors("target"))
    for lines in read_batches(path, encoding, _EXPECTED):
        scores, unnamed = read_scores(lines, 2, are_probabilities=True)
        lines.require(unnamed == _WIDTH, f"expected {_EXPECTED}")
        logarithms = np.array(list(scores.values())[:_WIDTH], np.float64)
        lines.require(logarithms.max(axis=0) <= _ROUNDING, "a probability is above 1")
        rows = np.exp(logarithms)
        if metadata is None:
            has_prior = lines.column(0)[0].as_py().strip() == _UNSEEN
            metadata = {"prior": json.dumps(rows[:, 0].tolist())} if has_prior else {}
        sides = [Tokens.split(lines.column(at)) for at in (0, 1)]
        if drops_factors:
            sides = [each.drop(side, lines) for each, side in zip(factors, sides, strict=True)]
        texts = (spell_side(side.map(_read_symbol)) for side in sides)
        columns = [*texts, *map(to_numbers, rows.astype(np.float32))]
        yield pa.Table.from_arrays(columns, ["source", "target", *ORIENTATIONS], metadata=metadata)
    if metadata is None:
        raise InputError("the reordering table is empty", path)


class ReorderingLines:
    """A packed model keeps only hashes of its phrase pairs, so their text comes from the rules."""

    def __init__(self, folder: Path) -> None:
        self._keys = map_array(folder / "keys.u64")
        self._scores = Scores(folder, "scores", len(self._keys) + 1, _WIDTH)
        self._is_written = np.zeros(len(self._keys), bool)

    def of_unseen_pair(self) -> pa.Array:
        return _lines(_UNSEEN, _UNSEEN, self._scores[-1:])

    def of(self, rules: Rules) -> pa.Array:
        """A line for each phrase pair that no earlier rule had."""
        sides = (from_strings(spell_side(side)) for side in (rules.source, rules.target))
        keys, firsts = np.unique(_packing.phrase_keys(*sides), return_index=True)
        places = np.searchsorted(self._keys, keys)
        is_new = places < len(self._keys)
        inside = places[is_new]
        is_new[is_new] = (self._keys[inside] == keys[is_new]) & ~self._is_written[inside]
        self._is_written[places[is_new]] = True

        row_of_rule = np.full(len(rules), -1)
        row_of_rule[firsts[is_new]] = places[is_new]
        chosen = rules.keep(row_of_rule >= 0)
        spell = partial(writer.spell_symbol, format="moses", gap=lambda _: writer.moses_gap(_GAP))
        source = chosen.source.keep_tokens(_is_in_phrase(chosen.source)).join(spell)
        target = chosen.target.keep_tokens(gap_numbers(chosen.target) == 0).join(spell)
        return _lines(source, target, self._scores[row_of_rule[row_of_rule >= 0]])


def _read_symbol(token: str) -> Symbol:
    return _GAP if MOSES_GAP.fullmatch(token) else unescape_word(token)


def _is_in_phrase(source: Tokens[Symbol]) -> Mask:
    """Words, and the gaps between words."""
    is_word = gap_numbers(source) == 0
    so_far = np.cumsum(is_word)
    before_row = np.concatenate([[0], so_far])[source.offsets]
    return is_word | (so_far > before_row[source.rows]) & (so_far < before_row[source.rows + 1])


def _lines(source: pa.Array | str, target: pa.Array | str, logs: NDArray[np.float32]) -> pa.Array:
    columns = zip(ORIENTATIONS, logs.T, strict=True)
    scores = writer.spaced([writer.spell_exponentials(values, name)] for name, values in columns)
    return concatenate(source, writer.BARS, target, writer.BARS, *scores, "\n")
