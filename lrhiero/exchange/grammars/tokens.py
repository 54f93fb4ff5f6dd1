"""Rows of tokens as arrays, so that Python handles each distinct token once and no row at all."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Generic, TypeVar

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from lrhiero.native.columns import from_numbers, from_texts, to_numbers, to_strings

Integers = NDArray[np.int64]
Mask = NDArray[np.bool_]
Item = TypeVar("Item", covariant=True)
Other = TypeVar("Other")


def strings(texts: Iterable[str]) -> pa.Array:
    return to_strings(from_texts(texts))


def mask_of(column: pa.Array) -> Mask:
    return from_numbers(column.cast(pa.uint8())).astype(bool)


def offsets_of(lengths: NDArray[Any]) -> Integers:
    return np.concatenate([[0], np.cumsum(lengths, dtype=np.int64)])


def concatenate(*parts: pa.Array | str) -> pa.Array:
    """Join columns and constant text, row by row."""
    columns = (strings([part])[0] if isinstance(part, str) else part for part in (*parts, ""))
    return pc.binary_join_element_wise(*columns)


def split_column(column: pa.Array) -> tuple[Integers, pa.Array]:
    """All tokens of a column of strings, and where those of each row start."""
    lists = pc.ascii_split_whitespace(column)
    is_token = from_numbers(pc.binary_length(lists.values)) > 0
    tokens = lists.values.take(to_numbers(np.flatnonzero(is_token)))
    return offsets_of(is_token)[from_numbers(lists.offsets)], tokens


@dataclass(frozen=True)
class Tokens(Generic[Item]):
    offsets: Integers
    codes: Integers
    """For each token, its place in `items`."""
    items: list[Item]

    @staticmethod
    def split(column: pa.Array) -> "Tokens[str]":
        offsets, tokens = split_column(column)
        return Tokens(offsets, *_encode(tokens))

    @staticmethod
    def of_keys(offsets: Integers, keys: Integers, item: Callable[[int], Other]) -> "Tokens[Other]":
        """From a number for each token, and what a number stands for."""
        return Tokens(offsets, *_encode(to_numbers(keys))).map(item)

    def __len__(self) -> int:
        return len(self.offsets) - 1

    @cached_property
    def lengths(self) -> Integers:
        return np.diff(self.offsets)

    @cached_property
    def rows(self) -> Integers:
        """The row of each token."""
        return np.repeat(np.arange(len(self)), self.lengths)

    @property
    def places(self) -> Integers:
        """The place of each token in its row."""
        return np.arange(len(self.codes)) - self.offsets[self.rows]

    def count(self, chosen: Mask) -> Integers:
        """How many of the chosen tokens each row has."""
        return np.bincount(self.rows[chosen], minlength=len(self))

    def ranks(self, chosen: Mask) -> Integers:
        """The chosen tokens of each row numbered from 1, and 0 for the others."""
        before = offsets_of(chosen)
        return (before[1:] - before[self.offsets[self.rows]]) * chosen

    def numbers(self, of_item: Callable[[Item], int]) -> Integers:
        return np.fromiter(map(of_item, self.items), np.int64, len(self.items))[self.codes]

    def map(self, change: Callable[[Item], Other]) -> "Tokens[Other]":
        return Tokens(self.offsets, self.codes, list(map(change, self.items)))

    def combine(self, numbers: Integers, make: Callable[[Item, int], Other]) -> "Tokens[Other]":
        """Make each token anew from its item and a number of its own."""
        keys = self.codes << 32 | numbers
        return self.of_keys(self.offsets, keys, lambda k: make(self.items[k >> 32], k & 0xFFFFFFFF))

    def compact(self) -> "Tokens[Item]":
        """Without the items that no token has."""
        return self.of_keys(self.offsets, self.codes, self.items.__getitem__)

    def keep_tokens(self, kept: Mask) -> "Tokens[Item]":
        return Tokens(offsets_of(kept)[self.offsets], self.codes[kept], self.items)

    def keep_rows(self, kept: Mask) -> "Tokens[Item]":
        return Tokens(offsets_of(self.lengths[kept]), self.codes[kept[self.rows]], self.items)

    def join(self, spell: Callable[[Item], str]) -> pa.Array:
        """A string for each row."""
        tokens = strings(map(spell, self.items)).take(to_numbers(self.codes))
        rows = pa.LargeListArray.from_arrays(to_numbers(self.offsets), tokens)
        return pc.binary_join(rows, strings(" ")[0])


def _encode(column: pa.Array) -> tuple[Integers, list[Any]]:
    encoded = pc.dictionary_encode(column)
    return from_numbers(encoded.indices).astype(np.int64), encoded.dictionary.to_pylist()
