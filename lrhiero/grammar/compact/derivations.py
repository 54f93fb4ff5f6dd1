"""The derivations of a corpus's initial phrase pairs: into a graph, and out as rule counts."""

from collections.abc import Callable, Iterator, Sequence
from pathlib import Path

import pyarrow as pa

from lrhiero.config.grammar import GrammarSettings
from lrhiero.errors import LrhieroError
from lrhiero.grammar.bitext import Bitext
from lrhiero.grammar.compact.graph import Graph, Shares
from lrhiero.grammar.counting import make_limits
from lrhiero.grammar.phrases import map_batches
from lrhiero.native import _compact
from lrhiero.native._extraction import Batch, BatchPhrases
from lrhiero.native.columns import from_texts, to_table


class Derivations:
    """A derivation is a rule that `grammar` allows, with a terminal rule in each gap."""

    def __init__(
        self,
        bitext_dir: Path,
        phrases: Sequence[Path],
        grammar: GrammarSettings,
        min_frequency: int = 1,
    ) -> None:
        self._bitext, self._phrases = Bitext(bitext_dir), phrases
        self._core = _compact.Derivations(
            grammar.kind,
            make_limits(grammar),
            min_frequency,
            *self._bitext.spellings(),
            from_texts(["X"]),
        )
        self._visit_batches(self._core.survey)
        try:
            self._visit_batches(self._core.connect)
        except OverflowError:
            raise LrhieroError(
                "the phrase pairs have too many derivations: raise induction.min_frequency"
            ) from None
        self.graph = Graph(**self._core.release_graph())

    def count_rules(self, shares: Shares, threads: int = 1) -> Iterator[pa.Table]:
        """The tables of a count shard. Rules of derivations without a share are left out."""
        assert len(shares) == self.graph.derivation_count

        def count(_: int, batch: Batch, pairs: BatchPhrases) -> pa.Table:
            return to_table(self._core.count_rules(batch, pairs, shares))

        for shard in self._phrases:
            yield from map_batches(count, self._bitext, shard, threads)

    def _visit_batches(self, visit: Callable[[Batch, BatchPhrases], None]) -> None:
        for shard in self._phrases:
            for _ in map_batches(lambda _, *batch: visit(*batch), self._bitext, shard, threads=1):
                pass
