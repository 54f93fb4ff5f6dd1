"""A joint grammar (Hoang and Koehn, 2010): Hiero's rules and syntactic ones, trained apart."""

from collections.abc import Iterator
from itertools import chain
from pathlib import Path

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq

from lrhiero.grammar.filtered.whole import WholeGrammar
from lrhiero.grammar.table import feature_names, write_tables
from lrhiero.native.columns import to_numbers


def join_grammars(plain: Path, labelled: Path, output: Path) -> None:
    """Write both as one table, in which each has feature columns that are zero for the other.

    Those of `labelled` start with `syntax_`, and `syntax_rules` counts its rules.
    """
    tables = chain(_widened(plain, False), _widened(labelled, True))
    one, other = WholeGrammar.behind(plain), WholeGrammar.behind(labelled)
    metadata = one.joined(other).metadata() if one and other else None
    write_tables((table.replace_schema_metadata(metadata) for table in tables), output)


def _widened(grammar: Path, is_labelled: bool) -> Iterator[pa.Table]:
    file = pq.ParquetFile(grammar)
    features = feature_names(file.schema_arrow)
    groups = (file.read_row_group(n, use_threads=False) for n in range(file.num_row_groups))
    for rules in groups if file.num_row_groups else [file.read(use_threads=False)]:
        zeros = to_numbers(np.zeros(len(rules), np.float32))
        table = rules.drop_columns(features)
        for prefix, applies in (("", not is_labelled), ("syntax_", is_labelled)):
            for name in features:
                table = table.append_column(prefix + name, rules[name] if applies else zeros)
        counted = np.full(len(rules), is_labelled, np.float32)
        yield table.append_column("syntax_rules", to_numbers(counted))
