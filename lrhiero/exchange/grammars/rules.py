"""A batch of rules, between any reader and any writer."""

from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq
from numpy.typing import NDArray

from lrhiero.exchange.grammars.tokens import Integers, Mask, Tokens
from lrhiero.grammar.symbols import Gap, format_side, parse_side
from lrhiero.grammar.table import feature_names
from lrhiero.native.columns import from_numbers, to_numbers

BATCH_RULES = 1 << 16
TEXT_COLUMNS = ("lhs", "source", "target", "alignment")

Symbol = str | Gap
Link = tuple[int, int]
Scores = dict[str, NDArray[np.float32]]


@dataclass(frozen=True)
class Rules:
    lhs: Tokens[str]
    source: Tokens[Symbol]
    target: Tokens[Symbol]
    """Its gaps' labels mean nothing: those of the source count."""
    links: Tokens[Link]
    scores: Scores

    def __len__(self) -> int:
        return len(self.lhs)

    @property
    def gap_counts(self) -> Integers:
        return self.source.count(gap_numbers(self.source) > 0)

    def keep(self, kept: Mask) -> "Rules":
        return Rules(
            self.lhs.keep_rows(kept),
            self.source.keep_rows(kept),
            self.target.keep_rows(kept),
            self.links.keep_rows(kept),
            {name: values[kept] for name, values in self.scores.items()},
        )

    def partners(self) -> tuple[Integers, Integers]:
        """The target's gaps and the source's gap for each, as places among all tokens."""
        is_gap, numbers = gap_numbers(self.source) > 0, gap_numbers(self.target)
        counts = self.source.count(is_gap)
        in_target = np.flatnonzero(numbers)
        first = (np.cumsum(counts) - counts)[self.target.rows[in_target]]
        return in_target, np.flatnonzero(is_gap)[first + numbers[in_target] - 1]

    def to_table(self) -> pa.Table:
        """As a grammar table spells them."""
        text = [self.lhs.join(str), spell_side(self.source), spell_side(self.target)]
        columns = [*text, spell_links(self.links), *map(to_numbers, self.scores.values())]
        return pa.Table.from_arrays(columns, [*TEXT_COLUMNS, *self.scores])


def read_table(grammar: Path) -> Iterator[Rules]:
    table = pq.ParquetFile(grammar)
    features = feature_names(table.schema_arrow)
    for group in range(table.num_row_groups):
        for batch in table.iter_batches(BATCH_RULES, [group], use_threads=False):
            lhs, source, target, links = (Tokens.split(batch[name]) for name in TEXT_COLUMNS)
            yield Rules(
                lhs,
                source.map(_parse_symbol),
                target.map(_parse_symbol),
                links.map(_parse_link),
                {name: from_numbers(batch[name]) for name in features},
            )


def gap_numbers(side: Tokens[Symbol]) -> Integers:
    """0 for a word."""
    return side.numbers(lambda symbol: 0 if isinstance(symbol, str) else symbol.number)


def spell_side(side: Tokens[Symbol]) -> pa.Array:
    return side.join(lambda symbol: format_side([symbol]))


def spell_links(links: Tokens[Link]) -> pa.Array:
    return links.join(lambda link: f"{link[0]}-{link[1]}")


def make_links(offsets: Integers, sources: Integers, targets: Integers) -> Tokens[Link]:
    return Tokens.of_keys(offsets, sources << 32 | targets, lambda key: divmod(key, 1 << 32))


def link_ends(links: Tokens[Link]) -> tuple[Integers, Integers]:
    return links.numbers(lambda link: link[0]), links.numbers(lambda link: link[1])


def _parse_symbol(token: str) -> Symbol:
    return parse_side(token)[0]


def _parse_link(token: str) -> Link:
    source, target = token.split("-")
    return int(source), int(target)
