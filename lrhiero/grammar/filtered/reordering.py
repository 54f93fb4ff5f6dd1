"""A filtered reordering model: the phrase pairs whose source side is in the text."""

from collections.abc import Sequence
from functools import partial
from pathlib import Path

import numpy as np
import pyarrow as pa

from lrhiero.config.base import Resources
from lrhiero.config.grammar import ORIENTATIONS, GrammarSettings, ReorderingSettings
from lrhiero.errors import LrhieroError
from lrhiero.files import scratch_beside
from lrhiero.grammar.filtered.grouping import (
    ALL,
    NOT_KEPT,
    Grouping,
    columns_of,
    places_of,
    with_rows,
)
from lrhiero.grammar.filtered.passes import Passes, sentences_of
from lrhiero.grammar.reordering import as_counts, check_kind, estimate_batch, prior_of
from lrhiero.grammar.shards import NO_RULES, pair_keys, totals_by
from lrhiero.grammar.table import table_writer
from lrhiero.native import _extraction
from lrhiero.native._grouping import number_keys
from lrhiero.native.columns import to_batch
from lrhiero.partitions import Records, records


def filter_reordering(
    bitext_dir: Path,
    texts: Sequence[Path],
    output: Path,
    grammar: GrammarSettings,
    settings: ReorderingSettings,
    resources: Resources,
) -> None:
    """Write the rows of the whole model that fit the `texts`, folders of prepared sets."""
    check_kind(grammar)
    with scratch_beside(output, "spill") as scratch:
        passes = Passes(bitext_dir, [grammar], None, resources)
        grouping = Grouping(passes, scratch, resources)
        selection = passes.select(sentences_of(texts), None)
        by_words = settings.neighbours == "words"
        scanner = _extraction.OrientationScanner(passes.family, selection, by_words)

        def read(number: int) -> _extraction.Batch:
            return passes.read(number)[0]

        passes.run("finding target sides", lambda number: scanner.survey(read(number)), 0.3)
        totals: list[list[int]] = []

        def rows(share: _extraction.Round, number: int) -> Records:
            columns, of_batch = scanner.rows(read(number), share)
            totals.append(of_batch.tolist())
            return with_rows(number, columns)

        def spell(number: int, pairs: Records) -> pa.Table:
            text = to_batch(scanner.spell(read(number), places_of(pairs)))
            return pa.Table.from_batches([estimate(text.select(["source", "target"]), pairs)])

        nothing = _with_source_totals(_with_target_totals(rows(ALL, 0)[:0]))
        kept = grouping.grouped("adding up", rows, "target_key", _with_target_totals, totals.clear)
        tables = grouping.finish(kept, _with_source_totals, spell)
        if not (corpus := np.sum(totals, axis=0)).any():
            raise LrhieroError(NO_RULES)
        estimate = partial(estimate_batch, prior_of(corpus, settings.alpha), settings.alpha)
        with table_writer(output, spell(0, nothing).schema) as write:
            for table in tables:
                write(table)


def _with_target_totals(rows: Records) -> Records:
    pairs, first = number_keys(pair_keys(rows["source_key"], rows["target_key"]))
    width = len(ORIENTATIONS)
    cells = [width * pairs + rows["previous"], width * pairs + width // 2 + rows["next"]]
    of_pair = np.bincount(np.concatenate(cells), minlength=width * len(first)).reshape(-1, width)
    of_target = as_counts(totals_by(rows["target_key"][first], *of_pair.T))
    fit = np.flatnonzero(rows["row"][first] != NOT_KEPT)
    return records(
        row=rows["row"][first[fit]],
        source_key=rows["source_key"][first[fit]],
        of_pair=of_pair[fit].astype(np.uint32),
        of_target=of_target[fit],
    )


def _with_source_totals(pairs: Records) -> Records:
    of_source = as_counts(totals_by(pairs["source_key"], *pairs["of_pair"].T))
    return records(**columns_of(pairs, "source_key"), of_source=of_source)
