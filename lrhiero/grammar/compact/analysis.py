"""How two grammars differ (section 5.3): in the rules that they hold, and in how sure they are."""

from pathlib import Path
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet as pq

from lrhiero.config.base import Resources
from lrhiero.files import scratch_beside, write_json
from lrhiero.grammar.compact.columns import read_columns, read_row_groups
from lrhiero.grammar.shards import pair_keys
from lrhiero.native import _compact
from lrhiero.partitions import Partitions, records

FREQUENCY_BINS = (2, 5, 10, 25, 50, 125, 250, 500, 1000, 2500, 5000, 10_000, 20_000)
"""The lower ends of Figure 5's intervals."""

FREQUENT_PHRASES = 100
"""Of each length, for the comparison of best translations."""

_PHRASE_LENGTHS = (1, 2, 3)

_TIE = 1e-6
"""Smaller differences come from storing probabilities in single precision."""


def compare_grammars(first: Path, second: Path, output: Path, resources: Resources) -> None:
    """Write the comparison as JSON. A phrase's frequency is its occurrences in `first`."""
    with scratch_beside(output, "spill") as spill:
        overlap = _overlap(first, second, spill, resources)
    phrases = _short_phrases(first).join(
        _short_phrases(second), ["source", "words"], right_suffix="_second", use_threads=False
    )
    comparison = {
        "overlap": overlap,
        "entropy_by_frequency": {str(words): _entropies(phrases, words) for words in (2, 3)},
        "agreement": _agreement(phrases),
    }
    write_json(output, comparison)


def _overlap(first: Path, second: Path, spill: Path, resources: Resources) -> dict[str, Any]:
    """Figure 4: the terminal and the hierarchical rules in one grammar, and in both."""
    size = sum(pq.read_metadata(grammar).num_rows for grammar in (first, second))
    parts = Partitions("key", size, spill, resources.memory_mb << 19)
    sizes = np.zeros((2, 2), np.int64)
    for grammar, by_kind in zip((first, second), sizes, strict=True):
        for sources, targets, gaps in read_columns(grammar, "source", "target", "gaps"):
            keys = pair_keys(_compact.hash_sides(sources), _compact.hash_sides(targets))
            parts.add(records(key=keys, has_gaps=gaps > 0))
            by_kind += np.bincount(gaps > 0, minlength=2)

    shared = np.zeros(2, np.int64)
    for part in parts:
        for has_gaps in (0, 1):
            keys = np.sort(part["key"][part["has_gaps"] == has_gaps])
            shared[has_gaps] += np.count_nonzero(keys[1:] == keys[:-1])
    rows = zip(("terminal", "hierarchical"), *sizes.tolist(), shared.tolist(), strict=True)
    return {
        kind: {"only_first": in_first - both, "both": both, "only_second": in_second - both}
        for kind, in_first, in_second, both in rows
    }


def _short_phrases(grammar: Path) -> pa.Table:
    """Each short source phrase with its frequency, its best translation and its entropy."""
    parts = []
    for rules in read_row_groups(
        grammar, ["source", "target", "gaps", "occurrences", "log_p_e_given_f"]
    ):
        rules = rules.filter(pc.equal(rules["gaps"], 0))
        words = pc.add(pc.count_substring(rules["source"], " "), 1)
        is_short = pc.less_equal(words, max(_PHRASE_LENGTHS))
        parts.append(rules.append_column("words", words).filter(is_short))
    rules = pa.concat_tables(parts)
    rules = rules.sort_by([("log_p_e_given_f", "descending"), ("target", "ascending")])
    log_p = rules["log_p_e_given_f"].to_numpy().astype(np.float64)
    rules = rules.append_column("p", [np.exp(log_p)])
    rules = rules.append_column("p_log_p", [np.exp(log_p) * log_p])
    sums = [(name, "sum") for name in ("occurrences", "p", "p_log_p")]
    found = rules.group_by(["source", "words"], use_threads=False).aggregate(
        [*sums, ("target", "first"), ("p", "max")]
    )
    # Pruning leaves a phrase's probabilities short of 1, so its entropy is that of what remains.
    mass = found["p_sum"].to_numpy()
    entropy = np.log(mass) - found["p_log_p_sum"].to_numpy() / mass
    names = {"occurrences_sum": "frequency", "target_first": "best", "p_max": "best_p"}
    phrases = found.select(["source", "words", *names]).rename_columns(names)
    return phrases.append_column("entropy", [entropy])


def _entropies(phrases: pa.Table, words: int) -> list[dict[str, int | None]]:
    """Figure 5: which grammar has the lower entropy of p(e|f), for source phrases of both."""
    shared = phrases.filter(pc.equal(phrases["words"], words)).drop_null()
    bins = np.digitize(shared["frequency"].to_numpy(), FREQUENCY_BINS) - 1
    rise = shared["entropy_second"].to_numpy() - shared["entropy"].to_numpy()
    intervals = zip(FREQUENCY_BINS, (*FREQUENCY_BINS[1:], None), strict=True)
    return [
        {
            "low": low,
            "high": high,
            "phrases": int(np.sum(bins == index)),
            "first_lower": int(np.sum(rise[bins == index] > _TIE)),
            "second_lower": int(np.sum(rise[bins == index] < -_TIE)),
        }
        for index, (low, high) in enumerate(intervals)
    ]


def _agreement(phrases: pa.Table) -> dict[str, int]:
    """How often frequent phrases have the same best translation, and the second is surer of it."""
    ranked = phrases.sort_by([("frequency", "descending"), ("source", "ascending")])
    frequent = [
        phrase
        for words in _PHRASE_LENGTHS
        for phrase in ranked.filter(pc.equal(ranked["words"], words))[:FREQUENT_PHRASES].to_pylist()
    ]
    same = [phrase for phrase in frequent if phrase["best"] == phrase["best_second"]]
    surer = sum(phrase["best_p_second"] > phrase["best_p"] + _TIE for phrase in same)
    return {"phrases": len(frequent), "same_best": len(same), "second_surer": surer}
