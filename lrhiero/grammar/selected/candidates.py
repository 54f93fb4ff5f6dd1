"""Telling the rules that could be frequent enough from the nine in ten that one sentence has."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from lrhiero.config.selection import SelectionSettings
from lrhiero.grammar.filtered.grouping import with_rows
from lrhiero.grammar.filtered.passes import Passes
from lrhiero.grammar.selected.choice import is_frequent
from lrhiero.grammar.selected.tallies import Keys
from lrhiero.grammar.shards import pair_keys
from lrhiero.native import _extraction
from lrhiero.partitions import Records, records

_SAMPLE_STEP = 64
_SEEN_PER_WORD, _REPEATED_PER_WORD = 8, 32
"""Rules of sentences for each word of two Bloom filters. About one in a hundred is mistaken."""

_Columns = dict[str, NDArray[Any]]


class Candidates:
    """All rules that a second sentence pair has or that need none, and by mistake a few others."""

    def __init__(self, passes: Passes, selection: SelectionSettings, share_of_time: float) -> None:
        self._passes, self._selection = passes, selection
        batches = passes.bitext.batch_count
        sample = [len(self._keys_in(number)) for number in range(0, batches, _SAMPLE_STEP)]
        expected = sum(sample) * batches // len(sample)
        seen = np.zeros(expected // _SEEN_PER_WORD + 1, np.uint64)
        self._repeated = np.zeros(expected // _REPEATED_PER_WORD + 1, np.uint64)
        # In the order of the corpus, so that the mistakes don't depend on threads.
        for keys in passes.each_batch("finding repeated rules", self._keys_in, share_of_time):
            is_repeated = _extraction.were_marked(seen, keys, True)
            _extraction.were_marked(self._repeated, keys.compress(is_repeated), True)

    def split(self, number: int) -> tuple[Records, Records]:
        """A batch's rows of candidates, and the `occurrences` of each of its other rules."""
        rules, sites = self._scan(number, with_alignments=True)
        is_candidate, of_site = self._admits(rules), sites.pop("rule")
        wanted = np.flatnonzero(is_candidate.take(of_site))
        of_rules = ("source_key", "target_key", "gaps", "length")
        columns = _take({name: rules[name] for name in of_rules}, of_site.take(wanted))
        others = records(occurrences=rules["occurrences"].compress(~is_candidate))
        return with_rows(number, columns | _take(sites, wanted)), others

    def others(self, number: int) -> Records:
        """A batch's rules that are no candidates. No other sentence pair has them."""
        rules, _ = self._scan(number)
        others = _take(rules, np.flatnonzero(~self._admits(rules)))
        return records(**others | {"count": others["count"].astype(np.float32)})

    def _admits(self, rules: _Columns) -> NDArray[np.bool_]:
        is_repeated = _extraction.were_marked(self._repeated, _keys_of(rules), False).view(bool)
        return is_repeated | is_frequent(rules, 1, self._selection)

    def _keys_in(self, number: int) -> Keys:
        return _keys_of(self._scan(number)[0])

    def _scan(self, number: int, with_alignments: bool = False) -> tuple[_Columns, _Columns]:
        batch, labels = self._passes.read(number)
        return _extraction.sentence_rules(self._passes.family, batch, labels, with_alignments)


def _keys_of(rules: _Columns) -> Keys:
    return pair_keys(rules["source_key"], rules["target_key"])


def _take(columns: _Columns, places: NDArray[np.intp]) -> _Columns:
    return {name: column.take(places) for name, column in columns.items()}
