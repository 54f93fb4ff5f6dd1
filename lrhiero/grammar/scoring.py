"""From count shards to a grammar: relative frequencies, and the other features of a rule."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np
import pyarrow as pa

from lrhiero.config.base import Resources
from lrhiero.config.grammar import ScoringSettings
from lrhiero.database import connect
from lrhiero.grammar.shards import Numbers, declare_counts, with_text
from lrhiero.grammar.smoothing import Smoothing
from lrhiero.grammar.table import write_tables
from lrhiero.native.columns import from_numbers, to_numbers

# A rule takes its text and lexical weights from the first row of its most frequent alignment.
_RULES = """
CREATE TEMP TABLE rules AS
SELECT source_key, target_key, sum(count) AS count, sum(occurrences)::UINTEGER AS occurrences,
       arg_max(row_id, ((count * 2 ** 28)::BIGINT::HUGEINT << 60) - row_id) AS row_id
FROM (SELECT source_key, target_key, sum(count) AS count,
             sum(occurrences)::UINTEGER AS occurrences, min(row_id) AS row_id
      FROM counts GROUP BY source_key, target_key, alignment_key)
GROUP BY source_key, target_key
"""

_WITH_TOTALS = """
SELECT row_id, count, occurrences, sources.* EXCLUDE source_key, targets.* EXCLUDE target_key
FROM rules
JOIN (SELECT source_key, {source_totals} FROM rules GROUP BY source_key) sources USING (source_key)
JOIN (SELECT target_key, {target_totals} FROM rules GROUP BY target_key) targets USING (target_key)
ORDER BY row_id
"""

_DESCRIPTION = ["lhs", "source", "target", "alignment", "gaps"]
_LEXICAL_WEIGHTS = ["log_lex_e_given_f", "log_lex_f_given_e"]


def score_rules(
    counts: Sequence[Path], output: Path, settings: ScoringSettings, resources: Resources
) -> None:
    """Write the grammar, with its rules in the order of the corpus."""
    with connect(output, resources) as database:
        declare_counts(database, counts)
        database.execute(_RULES)
        smoothing = Smoothing(settings.smoothing, database)
        query = _WITH_TOTALS.format(
            source_totals=smoothing.totals("source"), target_totals=smoothing.totals("target")
        )
        results = database.sql(query).to_arrow_reader(1 << 16)
        parts = with_text(results, counts, [*_DESCRIPTION, "reorders", *_LEXICAL_WEIGHTS])
        write_tables((_score(*part, smoothing, settings) for part in parts), output)


def _score(
    text: pa.Table, numbers: Numbers, smoothing: Smoothing, settings: ScoringSettings
) -> pa.Table:
    counted = {name: from_numbers(text[name].combine_chunks()) for name in text.column_names[4:]}
    features = {"log_p_e_given_f": np.log(smoothing.probability(numbers, "source", "target"))}
    if settings.features == "standard":
        features["log_p_f_given_e"] = np.log(smoothing.probability(numbers, "target", "source"))
        features |= {name: counted[name] for name in _LEXICAL_WEIGHTS}
    if settings.count_features:
        features["seen_once"] = numbers["occurrences"] == 1
        features["seen_twice"] = numbers["occurrences"] == 2
    if settings.shape_features:
        features["one_gap"] = counted["gaps"] == 1
        features["more_gaps"] = counted["gaps"] > 1
        features["gaps_reordered"] = counted["reorders"]

    table = text.select(_DESCRIPTION)
    table = table.append_column("count", to_numbers(numbers["count"]))
    table = table.append_column("occurrences", to_numbers(numbers["occurrences"].astype(np.uint32)))
    for name, values in features.items():
        table = table.append_column(name, to_numbers(values.astype(np.float32)))
    return table
