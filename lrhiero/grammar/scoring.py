"""From count shards to a grammar: relative frequencies, and the other features of a rule."""

from collections.abc import Mapping, Sequence
from functools import partial
from pathlib import Path

import numpy as np
import pyarrow as pa

from lrhiero.config.base import Resources
from lrhiero.config.grammar import ScoringSettings
from lrhiero.files import scratch_beside
from lrhiero.grammar.shards import BY_SOURCE, BY_TARGET, Shards, numbers_of, pair_keys
from lrhiero.grammar.smoothing import Smoothing
from lrhiero.grammar.table import write_tables
from lrhiero.native._grouping import number_keys
from lrhiero.native.columns import to_numbers
from lrhiero.partitions import Records, records

_DESCRIPTION = ["lhs", "source", "target", "alignment", "gaps"]
_LEXICAL_WEIGHTS = ["log_lex_e_given_f", "log_lex_f_given_e"]


def score_rules(
    counts: Sequence[Path], output: Path, settings: ScoringSettings, resources: Resources
) -> None:
    """Write the grammar, with its rules in the order of the corpus."""
    smoothing = Smoothing(settings.smoothing)
    threads = resources.threads

    def with_totals(side: str, rules: Records) -> Records:
        kept = {name: rules[name] for name in rules.dtype.names or () if name != f"{side}_key"}
        return records(**kept, **smoothing.totals(rules, side))

    with scratch_beside(output, "spill") as scratch:
        shards = Shards(counts, scratch, resources)
        rows = shards.by_source(["alignment_key", "count", "occurrences"])
        if settings.smoothing == "none":
            parts = rows.map(lambda p: with_totals("source", merge_rows(p)), threads, *BY_SOURCE)
        else:
            tallied = map(smoothing.tally, rows.map(merge_rows, threads, *BY_SOURCE))
            parts = shards.deal(tallied, "source_key").map(partial(with_totals, "source"), threads)
        by_target = shards.deal(parts, "target_key")
        parts = by_target.map(partial(with_totals, "target"), threads, *BY_TARGET)
        columns = [*_DESCRIPTION, "reorders", *_LEXICAL_WEIGHTS]
        write_tables(
            shards.with_text(parts, columns, partial(score_batch, smoothing, settings)), output
        )


def merge_rows(rows: Records | Mapping[str, np.ndarray]) -> Records:
    """A record for each rule, which names the first row of its most frequent alignment."""
    rule_keys = pair_keys(rows["source_key"], rows["target_key"])
    rule_of_row, first_rows = number_keys(rule_keys)
    variants, _ = number_keys(pair_keys(rule_keys, rows["alignment_key"]))
    # Rounded, so that equal sums of fractions tie.
    support = np.bincount(variants, rows["count"]).astype(np.float32).take(variants)
    most = np.zeros(len(first_rows), np.float32)
    np.maximum.at(most, rule_of_row, support)
    best = np.flatnonzero(support == most.take(rule_of_row))
    chosen = np.full(len(first_rows), len(rule_keys))
    np.minimum.at(chosen, rule_of_row.take(best), best)
    return records(
        row=rows["row"][chosen],
        source_key=rows["source_key"][chosen],
        target_key=rows["target_key"][chosen],
        count=np.bincount(rule_of_row, rows["count"]).astype(np.float32),
        occurrences=np.bincount(rule_of_row, rows["occurrences"]).astype(np.uint32),
    )


def score_batch(
    smoothing: Smoothing, settings: ScoringSettings, text: pa.RecordBatch, rules: Records
) -> pa.RecordBatch:
    counted = numbers_of(text.select(["gaps", "reorders", *_LEXICAL_WEIGHTS]))
    features: dict[str, np.ndarray] = {}
    features["log_p_e_given_f"] = smoothing.log_probability(rules, "source", "target")
    if settings.features == "standard":
        features["log_p_f_given_e"] = smoothing.log_probability(rules, "target", "source")
        features |= {name: counted[name] for name in _LEXICAL_WEIGHTS}
    if settings.count_features:
        features["seen_once"] = rules["occurrences"] == 1
        features["seen_twice"] = rules["occurrences"] == 2
    if settings.shape_features:
        features["one_gap"] = counted["gaps"] == 1
        features["more_gaps"] = counted["gaps"] > 1
        features["gaps_reordered"] = counted["reorders"]

    table = text.select(_DESCRIPTION)
    table = table.append_column("count", to_numbers(rules["count"].astype(np.float64)))
    table = table.append_column("occurrences", to_numbers(rules["occurrences"]))
    for name, values in features.items():
        table = table.append_column(name, to_numbers(values.astype(np.float32)))
    return table
