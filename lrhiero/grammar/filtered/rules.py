"""Filtered grammars. After the census, one pass gathers keys for the totals, and one spells.

All rules of a kept source side are kept, so its totals need no others. Those of a target side also
take the rules that don't fit the text.
"""

import math
from collections.abc import Mapping, Sequence
from contextlib import ExitStack
from pathlib import Path

import numpy as np
import pyarrow as pa

from lrhiero.config.base import Resources
from lrhiero.config.grammar import GrammarSettings, ScoringSettings
from lrhiero.errors import LrhieroError
from lrhiero.files import scratch_beside
from lrhiero.grammar.counting import JOINT_IN_PARTS
from lrhiero.grammar.filtered.census import sampling_step, take_census
from lrhiero.grammar.filtered.grouping import (
    ALL,
    NOT_KEPT,
    Grouping,
    columns_of,
    first_row,
    in_order,
    places_of,
)
from lrhiero.grammar.filtered.passes import Passes, sentences_of
from lrhiero.grammar.filtered.row_cache import RowCache, as_rows
from lrhiero.grammar.scoring import merge_rows, score_batch
from lrhiero.grammar.smoothing import Smoothing
from lrhiero.grammar.table import table_writer
from lrhiero.native import _extraction
from lrhiero.native.columns import to_batch
from lrhiero.partitions import Records, records


def filter_grammars(
    bitext_dir: Path,
    texts: Sequence[Path],
    outputs: Mapping[int, Path],
    settings: GrammarSettings,
    scoring: ScoringSettings,
    resources: Resources,
    labels: Path | None = None,
    max_span: int | None = None,
) -> None:
    """For each number of gaps in `outputs`, write the rows of that grammar that fit the `texts`.

    `texts` are folders of prepared sets. A rule fits if it can cover at most `max_span` words.
    """
    if settings.labels == "joint":
        raise LrhieroError(JOINT_IN_PARTS)
    gaps, paths = zip(*sorted(outputs.items()), strict=True)
    members = [settings.model_copy(update={"gaps": each}) for each in gaps]
    sentences = sentences_of(texts)
    with scratch_beside(paths[0], "spill") as scratch, ExitStack() as stack:
        passes = Passes(bitext_dir, members, labels, resources)
        grouping = Grouping(passes, scratch, resources)
        scanner = _extraction.RuleScanner(passes.family, passes.select(sentences, max_span))
        step = sampling_step(passes.source_words(), scoring.smoothing)
        steps = _Steps(passes, scanner, scoring, len(members), by_target=step > 1)
        words = set().union(*sentences)
        wholes, kept_rules = take_census(passes, grouping, scanner, steps.smoothings, words, step)
        cache = RowCache(len(members), kept_rules if step > 1 else math.inf)

        schema = steps.schema()
        writers = [
            stack.enter_context(table_writer(path, schema.with_metadata(whole.metadata())))
            for path, whole in zip(paths, wholes, strict=True)
        ]
        kept = grouping.grouped(
            "adding up",
            steps.rows,
            "target_key",
            steps.with_target_totals,
            cache=cache,
        )
        for tables in grouping.finish(kept, steps.with_source_totals, steps.spell):
            for write, table in zip(writers, tables, strict=True):
                write(table)


class _Steps:
    """A record of a kept rule belongs to one `member` of the family."""

    def __init__(
        self,
        passes: Passes,
        scanner: _extraction.RuleScanner,
        scoring: ScoringSettings,
        members: int,
        by_target: bool,
    ) -> None:
        self._passes, self._scanner, self._scoring = passes, scanner, scoring
        self._by_target = by_target
        self.smoothings = [Smoothing(scoring.smoothing) for _ in range(members)]

    def schema(self) -> pa.Schema:
        nothing = self.with_target_totals(self.rows(ALL, 0)[:0])
        return self.spell(0, self.with_source_totals(nothing))[0].schema

    def rows(self, share: _extraction.Round, number: int) -> Records:
        batch, labels = self._passes.read(number)
        words = self._scanner.rows(batch, labels, share, first_row(number), self._by_target)
        return as_rows(words, len(self.smoothings))

    def with_target_totals(self, rows: Records) -> Records:
        rows, kept = in_order(rows), []
        for member, smoothing in enumerate(self.smoothings):
            own = rows.compress(rows["counts"][:, member] > 0)
            rules = merge_rows(columns_of(own) | {"count": own["counts"][:, member]})
            fit = np.flatnonzero(rules["row"] != NOT_KEPT)
            columns = columns_of(rules, "target_key") | smoothing.totals(rules, "target")
            columns = {name: column[fit] for name, column in columns.items()}
            kept.append(records(**columns, member=np.full(len(fit), member, np.uint8)))
        return np.concatenate(kept)

    def with_source_totals(self, rules: Records) -> Records:
        return np.concatenate(
            [
                records(**columns_of(own, "source_key"), **smoothing.totals(own, "source"))
                for smoothing, own in zip(self.smoothings, self._by_member(rules), strict=True)
            ]
        )

    def spell(self, number: int, rules: Records) -> list[pa.Table]:
        by_member = self._by_member(rules)
        texts = self._scanner.spell(*self._passes.read(number), list(map(places_of, by_member)))
        return [
            pa.Table.from_batches([score_batch(smoothing, self._scoring, to_batch(text), own)])
            for smoothing, text, own in zip(self.smoothings, texts, by_member, strict=True)
        ]

    def _by_member(self, rules: Records) -> list[Records]:
        return [rules.compress(rules["member"] == n) for n in range(len(self.smoothings))]
