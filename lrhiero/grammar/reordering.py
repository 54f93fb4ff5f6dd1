"""The lexicalised reordering model: orientation counts, and recursive MAP smoothing (Cherry, 2013).

The table has `source` (with the gaps between words, without the outer ones), `target` (words
alone) and a probability for each of ORIENTATIONS.
"""

import json
from collections.abc import Sequence
from pathlib import Path

import numpy as np
import pyarrow as pa

from lrhiero.config.base import Resources
from lrhiero.config.grammar import ORIENTATIONS, GrammarSettings, ReorderingSettings
from lrhiero.database import connect
from lrhiero.errors import LrhieroError
from lrhiero.grammar.bitext import Bitext
from lrhiero.grammar.counting import make_extractor
from lrhiero.grammar.phrases import map_batches
from lrhiero.grammar.shards import Numbers, declare_counts, with_text
from lrhiero.grammar.table import write_tables
from lrhiero.native import _extraction
from lrhiero.native.columns import to_numbers, to_table


def count_orientations(
    bitext_dir: Path,
    phrases: Path,
    output: Path,
    grammar: GrammarSettings,
    settings: ReorderingSettings,
    resources: Resources,
) -> None:
    """Write a shard of orientation counts for the phrase pairs of a grammar's rules."""
    if grammar.kind == "hiero":
        raise LrhieroError("a reordering model needs a GNF or phrase grammar, not hiero")
    bitext = Bitext(bitext_dir)
    extractor = make_extractor(bitext, grammar)

    def count(_: int, batch: _extraction.Batch, pairs: _extraction.BatchPhrases) -> pa.Table:
        text, counts = extractor.count_orientations(batch, pairs, settings.neighbours == "words")
        return to_table(text | dict(zip(ORIENTATIONS, counts, strict=True)))

    write_tables(map_batches(count, bitext, phrases, resources.threads), output)


def estimate_reordering(
    counts: Sequence[Path], output: Path, settings: ReorderingSettings, resources: Resources
) -> None:
    """Write the model. Its metadata holds `prior`, the probabilities of a pair never seen."""
    with connect(output, resources) as database:
        declare_counts(database, counts)
        database.execute(f"""
            CREATE TEMP TABLE pairs AS
            SELECT source_key, target_key, min(row_id) AS row_id, {_sums("")}
            FROM counts GROUP BY source_key, target_key""")
        totals = database.execute(f"SELECT {_sums('')} FROM pairs").fetchall()[0]
        corpus = np.array([total or 0 for total in totals], np.float64).reshape(2, 3, 1)
        prior = _smooth(corpus, np.full(corpus.shape, 1 / 3), settings.alpha)
        results = database.sql(f"""
            SELECT * EXCLUDE (source_key, target_key) FROM pairs
            JOIN (SELECT source_key, {_sums("source_")} FROM pairs GROUP BY 1) USING (source_key)
            JOIN (SELECT target_key, {_sums("target_")} FROM pairs GROUP BY 1) USING (target_key)
            ORDER BY row_id""").to_arrow_reader(1 << 16)
        parts = with_text(results, counts, ["source", "target"])
        write_tables((_estimate(*part, prior, settings.alpha) for part in parts), output)


def _sums(prefix: str) -> str:
    return ", ".join(f"sum({name})::UINTEGER AS {prefix}{name}" for name in ORIENTATIONS)


def _smooth(counts: np.ndarray, prior: np.ndarray, strength: float) -> np.ndarray:
    """Arrays are indexed by direction, orientation and phrase pair."""
    return (counts + strength * prior) / (counts.sum(axis=1, keepdims=True) + strength)


def _estimate(text: pa.Table, numbers: Numbers, prior: np.ndarray, alpha: float) -> pa.Table:
    def counts(prefix: str) -> np.ndarray:
        return np.stack([numbers[prefix + name] for name in ORIENTATIONS]).reshape(2, 3, len(text))

    given_source = _smooth(counts("source_"), prior, alpha)
    given_target = _smooth(counts("target_"), prior, alpha)
    given_pair = _smooth(counts(""), (given_source + given_target) / 2, 2 * alpha)
    for name, values in zip(ORIENTATIONS, given_pair.reshape(6, len(text)), strict=True):
        text = text.append_column(name, to_numbers(values.astype(np.float32)))
    return text.replace_schema_metadata({"prior": json.dumps(prior.ravel().tolist())})
