"""Inducing compact grammars from small corpora."""

from support import corpora

from lrhiero.config.base import Resources
from lrhiero.config.grammar import ScoringSettings
from lrhiero.grammar.compact.induction import induce_counts
from lrhiero.grammar.scoring import score_rules


class Workspace(corpora.Workspace):
    def induce(self, grammar, settings, threads=1):
        counts, output = self.directory / "counts", self.directory / f"{settings.method}.parquet"
        resources = Resources(threads=threads)
        induce_counts(self.bitext, self.phrases, counts, grammar, settings, resources)
        score_rules([counts], output, ScoringSettings(), resources)
        return output
