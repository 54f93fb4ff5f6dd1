"""A packed grammar's rules in batches. native/store/rule_record.hpp describes their records."""

from collections.abc import Iterator, Sequence
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from lrhiero.exchange.grammars.rules import BATCH_RULES, Rules, Symbol, make_links
from lrhiero.exchange.grammars.tokens import Integers, Tokens, offsets_of
from lrhiero.grammar.symbols import Gap
from lrhiero.labels.spans import PLAIN
from lrhiero.model.manifest import map_array, map_record_offsets, read_manifest
from lrhiero.model.scores import Scores


def unpack_rules(folder: Path, columns: Sequence[str]) -> Iterator[Rules]:
    """`columns` gives the order of the features."""
    names = read_manifest(folder, "grammar")["features"]
    words = (folder / "vocabulary.txt").read_bytes().decode().split("\n")
    records = map_array(folder / "records.bytes")
    offsets = map_record_offsets(folder)
    features = Scores(folder, "features", len(offsets) - 1, len(names))

    def source_symbol(number: int, rank: int) -> Symbol:
        return Gap(words[number >> 1], rank) if rank else words[number >> 1]

    def target_symbol(number: int) -> Symbol:
        return Gap(PLAIN, (number >> 1) + 1) if number & 1 else words[number >> 1]

    for first in range(0, len(offsets) - 1, BATCH_RULES):
        edges = offsets[first : first + BATCH_RULES + 1].astype(np.int64)
        scores = features[first : first + BATCH_RULES]
        numbers, starts = _read_numbers(records[edges[0] : edges[-1]], edges[:-1] - edges[0])
        target_offsets, target, starts = _read_lists(numbers, starts)
        source_offsets, source, starts = _read_lists(numbers, starts)
        link_offsets, ends, _ = _read_lists(numbers, starts + 1)
        sources = Tokens.of_keys(source_offsets, source, int)
        yield Rules(
            Tokens.of_keys(np.arange(len(edges)), numbers[starts] >> 1, words.__getitem__),
            sources.combine(sources.ranks(source & 1 > 0), source_symbol),
            Tokens.of_keys(target_offsets, target, target_symbol),
            make_links(link_offsets // 2, ends[0::2] >> 1, ends[1::2] >> 1),
            {name: scores[:, names.index(name)] for name in columns},
        )


def _read_numbers(data: NDArray[np.uint8], starts: Integers) -> tuple[Integers, Integers]:
    """Numbers of seven bits a byte, and which of them begin at the bytes `starts`."""
    is_last = data < 128
    firsts = np.concatenate([[0], np.flatnonzero(is_last)[:-1] + 1])
    numbers = (data[firsts] & 127).astype(np.int64)
    going_on = np.flatnonzero(~is_last[firsts])
    for place in range(1, 5):
        byte = data[firsts[going_on] + place].astype(np.int64)
        numbers[going_on] |= (byte & 127) << 7 * place
        going_on = going_on[byte >= 128]
    return numbers, np.searchsorted(firsts, starts)


def _read_lists(numbers: Integers, starts: Integers) -> tuple[Integers, Integers, Integers]:
    """A list follows its length. Returns offsets, items, and the place after each list."""
    lengths = numbers[starts] >> 1
    offsets = offsets_of(lengths)
    if offsets[-1] > len(numbers):
        raise ValueError("the lists are longer than their records")
    places = np.arange(offsets[-1]) + np.repeat(starts + 1 - offsets[:-1], lengths)
    return offsets, numbers[places], starts + 1 + lengths
