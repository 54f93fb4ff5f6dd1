"""The lexicalised reordering model: orientation counts, and recursive MAP smoothing (Cherry, 2013).

The table has `source` (with the gaps between words, without the outer ones), `target` (words
alone) and a probability for each of ORIENTATIONS.
"""

import json
from collections.abc import Sequence
from functools import partial
from pathlib import Path

import numpy as np
import pyarrow as pa
from numpy.typing import ArrayLike, NDArray

from lrhiero.config.base import Resources
from lrhiero.config.grammar import ORIENTATIONS, GrammarSettings, ReorderingSettings
from lrhiero.errors import LrhieroError
from lrhiero.files import scratch_beside
from lrhiero.grammar.batch_file import write_batches
from lrhiero.grammar.bitext import Bitext
from lrhiero.grammar.counting import make_extractor
from lrhiero.grammar.phrases import map_batches
from lrhiero.grammar.shards import BY_SOURCE, BY_TARGET, Shards, pair_keys, totals_by
from lrhiero.grammar.table import write_tables
from lrhiero.native import _extraction
from lrhiero.native._grouping import number_keys
from lrhiero.native.columns import to_numbers, to_table
from lrhiero.partitions import Records, records


def count_orientations(
    bitext_dir: Path,
    phrases: Path,
    output: Path,
    grammar: GrammarSettings,
    settings: ReorderingSettings,
    resources: Resources,
) -> None:
    """Write a shard of orientation counts for the phrase pairs of a grammar's rules."""
    check_kind(grammar)
    bitext = Bitext(bitext_dir)
    extractor = make_extractor(bitext, grammar)

    def count(_: int, batch: _extraction.Batch, pairs: _extraction.BatchPhrases) -> pa.Table:
        text, counts = extractor.count_orientations(batch, pairs, settings.neighbours == "words")
        return to_table(text | dict(zip(ORIENTATIONS, counts, strict=True)))

    write_batches(map_batches(count, bitext, phrases, resources.threads), output)


def estimate_reordering(
    counts: Sequence[Path], output: Path, settings: ReorderingSettings, resources: Resources
) -> None:
    """Write the model. Its metadata holds `prior`, the probabilities of a pair never seen."""
    corpus = np.zeros((2, 3, 1))

    def merge_rows(rows: Records) -> Records:
        pairs, first = number_keys(pair_keys(rows["source_key"], rows["target_key"]))
        of_pair = np.stack([np.bincount(pairs, rows[name]) for name in ORIENTATIONS])
        return records(
            row=rows["row"][first],
            target_key=rows["target_key"][first],
            of_pair=as_counts(of_pair),
            of_source=as_counts(totals_by(rows["source_key"][first], *of_pair)),
        )

    def tally(pairs: Records) -> Records:
        corpus[...] += pairs["of_pair"].sum(axis=0).reshape(corpus.shape)
        return pairs

    def with_target_totals(pairs: Records) -> Records:
        of_target = as_counts(totals_by(pairs["target_key"], *pairs["of_pair"].T))
        kept = {name: pairs[name] for name in ("row", "of_pair", "of_source")}
        return records(**kept, of_target=of_target)

    with scratch_beside(output, "spill") as scratch:
        shards = Shards(counts, scratch, resources)
        merged = shards.by_source(list(ORIENTATIONS)).map(merge_rows, resources.threads, *BY_SOURCE)
        by_target = shards.deal(map(tally, merged), "target_key")
        prior = prior_of(corpus, settings.alpha)
        parts = by_target.map(with_target_totals, resources.threads, *BY_TARGET)
        estimate = partial(estimate_batch, prior, settings.alpha)
        write_tables(shards.with_text(parts, ["source", "target"], estimate), output)


def check_kind(grammar: GrammarSettings) -> None:
    if grammar.kind == "hiero":
        raise LrhieroError("a reordering model needs a GNF or phrase grammar, not hiero")


def prior_of(corpus: np.ndarray, alpha: float) -> np.ndarray:
    """From the corpus's count of each of ORIENTATIONS."""
    return _smooth(corpus.reshape(2, 3, 1), np.full((2, 3, 1), 1 / 3), alpha)


def as_counts(by_orientation: ArrayLike) -> NDArray[np.uint32]:
    return np.array(by_orientation, np.uint32).T


def _smooth(counts: np.ndarray, prior: np.ndarray, strength: float) -> np.ndarray:
    """Arrays are indexed by direction, orientation and phrase pair."""
    return (counts + strength * prior) / (counts.sum(axis=1, keepdims=True) + strength)


def estimate_batch(
    prior: np.ndarray, alpha: float, text: pa.RecordBatch, pairs: Records
) -> pa.RecordBatch:
    def counts(name: str) -> np.ndarray:
        return np.array(pairs[name].T, np.float64, order="C").reshape(2, 3, len(pairs))

    given_source = _smooth(counts("of_source"), prior, alpha)
    given_target = _smooth(counts("of_target"), prior, alpha)
    given_pair = _smooth(counts("of_pair"), (given_source + given_target) / 2, 2 * alpha)
    for name, values in zip(ORIENTATIONS, given_pair.reshape(6, len(text)), strict=True):
        text = text.append_column(name, to_numbers(values.astype(np.float32)))
    return text.replace_schema_metadata({"prior": json.dumps(prior.ravel().tolist())})
