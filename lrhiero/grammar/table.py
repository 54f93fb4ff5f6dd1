"""Grammars and reordering models as Parquet tables.

A grammar has the columns `lhs`, `source`, `target`, `alignment`, `gaps`, `count` and
`occurrences`. Each float32 column is a feature.
"""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from itertools import chain
from pathlib import Path
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq

from lrhiero.config.grammar import MAX_GAPS
from lrhiero.files import atomic_file
from lrhiero.grammar.filtered.whole import WholeGrammar
from lrhiero.native.columns import from_numbers


def write_tables(tables: Iterable[pa.Table], output: Path) -> None:
    """Stream one or more tables of one schema to a file, each as a row group."""
    remaining = iter(tables)
    first = next(remaining)
    with table_writer(output, first.schema) as write:
        for table in chain([first], remaining):
            write(table)


@contextmanager
def table_writer(output: Path, schema: pa.Schema) -> Iterator[Callable[[pa.Table], None]]:
    """Each table becomes a row group."""
    schema = pa.schema([field.with_nullable(False) for field in schema], schema.metadata)
    # Dictionaries and statistics would double the time.
    with (
        atomic_file(output) as partial,
        pq.ParquetWriter(
            partial,
            schema,
            compression="zstd",
            use_dictionary=False,
            write_statistics=False,
            write_batch_size=1 << 14,
        ) as writer,
    ):

        def write(table: pa.Table) -> None:
            typed = pa.Table.from_arrays(table.columns, schema=schema)
            writer.write_table(typed, row_group_size=max(1, table.num_rows))

        yield write


def feature_names(schema: pa.Schema) -> list[str]:
    return [field.name for field in schema if pa.types.is_float32(field.type)]


def grammar_statistics(grammar: Path) -> dict[str, Any]:
    """The number of rules, in all and by their gaps. A filtered table holds only `kept` of them."""
    if whole := WholeGrammar.behind(grammar):
        kept = pq.read_metadata(grammar).num_rows
        counts = {"rules": whole.rules, "by_gaps": whole.by_gaps, "kept": kept}
        return counts | ({"is_estimated": True} if whole.is_estimated else {})
    rules = np.zeros(MAX_GAPS + 1, np.int64)
    for batch in pq.ParquetFile(grammar).iter_batches(columns=["gaps"], use_threads=False):
        rules += np.bincount(from_numbers(batch["gaps"]), minlength=len(rules))
    by_gaps = {str(gaps): int(count) for gaps, count in enumerate(rules) if count}
    return {"rules": int(rules.sum()), "by_gaps": by_gaps}
