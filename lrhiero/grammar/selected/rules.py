"""Selected grammars, in four passes: find the candidates, count them, add up the rest, and spell.

Only the candidates are grouped. Each other rule just adds to the totals of its two sides.
"""

import logging
from collections.abc import Iterable, Iterator
from itertools import islice
from pathlib import Path
from typing import Any

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from lrhiero.config.base import Resources
from lrhiero.config.grammar import GrammarSettings, ScoringSettings
from lrhiero.config.selection import SelectionSettings
from lrhiero.errors import LrhieroError
from lrhiero.files import scratch_beside
from lrhiero.grammar.counting import JOINT_IN_PARTS
from lrhiero.grammar.filtered.grouping import Grouping, columns_of, places_of
from lrhiero.grammar.filtered.passes import Passes
from lrhiero.grammar.scoring import merge_rows, score_batch
from lrhiero.grammar.selected.candidates import Candidates
from lrhiero.grammar.selected.choice import Merits, Quota, choose, is_frequent
from lrhiero.grammar.selected.tallies import Keys, Tallies, distinct
from lrhiero.grammar.shards import NO_RULES, pair_keys, totals_by
from lrhiero.grammar.smoothing import Smoothing
from lrhiero.grammar.table import write_tables
from lrhiero.native import _extraction
from lrhiero.native._grouping import number_keys
from lrhiero.native.columns import to_batch, to_numbers
from lrhiero.partitions import Records, records

_log = logging.getLogger(__name__)

_SIDES = ("source", "target")
_BATCHES_AT_ONCE = 128
"""Their equal rows are added up before they wait on disk. It is fixed, as it orders the sums."""
_PASS = 0.25
"""Its share of the job's time."""


def select_grammar(
    bitext_dir: Path,
    output: Path,
    settings: GrammarSettings,
    scoring: ScoringSettings,
    selection: SelectionSettings,
    resources: Resources,
    labels: Path | None = None,
) -> None:
    """Write those rows of the whole grammar that the `selection` keeps, in their order."""
    if settings.labels == "joint":
        raise LrhieroError(JOINT_IN_PARTS)
    with scratch_beside(output, "spill") as scratch:
        passes = Passes(bitext_dir, [settings], labels, resources)
        grouping = Grouping(passes, scratch, resources)
        steps = _Steps(passes, scoring, selection)
        counted = grouping.deal(steps.rows(), "target_key").map(_as_rules, resources.threads)
        by_target = grouping.deal(steps.noted(counted), "target_key")
        steps.add_up_the_rest()
        totalled = by_target.map(steps.with_target_totals, resources.threads)
        spelled = grouping.finish(totalled, steps.chosen, steps.spell)
        if not any(map(len, steps.merits)):
            raise LrhieroError("no rule is frequent enough: lower the limits under `selection`")
        quota = Quota(steps.merits, selection.max_rules)
        write_tables(
            (table.take(to_numbers(np.flatnonzero(quota.admit(own)))) for table, own in spelled),
            output,
        )


class _Steps:
    """In the order in which they are taken."""

    def __init__(
        self, passes: Passes, scoring: ScoringSettings, selection: SelectionSettings
    ) -> None:
        self._passes, self._scoring, self._selection = passes, scoring, selection
        self._candidates = Candidates(passes, selection, _PASS)
        self._smoothing = Smoothing(scoring.smoothing)
        self._speller = _extraction.RuleScanner(passes.family, passes.select([], None))
        self._frequent_sides: dict[str, list[Keys]] = {side: [] for side in _SIDES}
        self._rest: dict[str, Tallies] = {}
        self.merits: list[Merits] = []

    def rows(self) -> Iterator[Records]:
        def each_batch() -> Iterator[Records]:
            for rows, others in self._passes.each_batch("counting", self._candidates.split, _PASS):
                self._smoothing.tally(others)
                yield rows

        batches = each_batch()
        while several := list(islice(batches, _BATCHES_AT_ONCE)):
            yield _added_up(np.concatenate(several))

    def noted(self, parts: Iterable[Records]) -> Iterator[Records]:
        for rules in parts:
            frequent = is_frequent(rules, rules["sentences"], self._selection)
            for side, keys in self._frequent_sides.items():
                keys.append(distinct(rules[f"{side}_key"][frequent]))
            yield self._smoothing.tally(rules)

    def add_up_the_rest(self) -> None:
        """For each side of a frequent rule, what the rules that are no candidates add to it."""
        if not self._smoothing.rules:
            raise LrhieroError(NO_RULES)
        _log.info("the whole grammar has %s rules", f"{self._smoothing.rules:,}")
        width = len(self._smoothing.summands(self._candidates.others(0)))
        self._rest = {s: Tallies(self._frequent_sides.pop(s), width, np.float64) for s in _SIDES}

        def look_up(number: int) -> tuple[dict[str, NDArray[Any]], list[NDArray[np.int64]]]:
            rules = self._candidates.others(number)
            places = [self._rest[side].places(rules[f"{side}_key"]) for side in _SIDES]
            return self._smoothing.summands(rules), places

        for summands, places in self._passes.each_batch("adding up rare rules", look_up, _PASS):
            for tallies, own in zip(self._rest.values(), places, strict=True):
                for column, amounts in enumerate(summands.values()):
                    tallies.add(own, column, amounts)
        del self._candidates

    def with_target_totals(self, rules: Records) -> Records:
        return records(**columns_of(rules, "target_key"), **self._totals(rules, "target"))

    def chosen(self, rules: Records) -> Records:
        columns = columns_of(rules, "source_key", "gaps", "length") | self._totals(rules, "source")
        places, merits = choose(rules, self._selection)
        self.merits.append(merits)
        return records(**{name: column[places] for name, column in columns.items()}, merit=merits)

    def spell(self, number: int, rules: Records) -> tuple[pa.Table, Merits]:
        (text,) = self._speller.spell(*self._passes.read(number), [places_of(rules)])
        batch = score_batch(self._smoothing, self._scoring, to_batch(text), rules)
        after = batch.schema.get_field_index("occurrences") + 1
        batch = batch.add_column(after, "sentences", to_numbers(rules["sentences"]))
        return pa.Table.from_batches([batch]), rules["merit"]

    def _totals(self, rules: Records, side: str) -> dict[str, NDArray[Any]]:
        return self._smoothing.totals(rules, side, self._rest[side].of(rules[f"{side}_key"]))


def _rule_keys(rows: Records) -> Keys:
    return pair_keys(rows["source_key"], rows["target_key"])


def _added_up(rows: Records) -> Records:
    """The first row of each rule and alignment, with the sums of all."""
    variants, first = number_keys(pair_keys(_rule_keys(rows), rows["alignment_key"]))
    merged = rows.take(first)
    for name in ("count", "occurrences", "sentences"):
        merged[name] = np.bincount(variants, rows[name])
    return merged


def _as_rules(rows: Records) -> Records:
    rules = merge_rows(rows)
    own = np.searchsorted(rows["row"], rules["row"])
    (sentences,) = totals_by(_rule_keys(rows), rows["sentences"])
    shapes = {name: rows[name][own] for name in ("gaps", "length")}
    return records(**columns_of(rules), **shapes, sentences=sentences[own].astype(np.uint32))
