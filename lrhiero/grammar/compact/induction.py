"""Rule counts from the derivations that a method prefers, in place of Hiero's even shares."""

import logging
from collections.abc import Sequence
from pathlib import Path

from lrhiero.config.base import Resources
from lrhiero.config.compact import InductionSettings
from lrhiero.config.grammar import GrammarSettings
from lrhiero.errors import InputError
from lrhiero.grammar.batch_file import write_batches
from lrhiero.grammar.compact.derivations import Derivations
from lrhiero.grammar.compact.greedy import greedy_cover

_log = logging.getLogger(__name__)


def induce_counts(
    bitext_dir: Path,
    phrases: Sequence[Path],
    output: Path,
    grammar: GrammarSettings,
    settings: InductionSettings,
    resources: Resources,
) -> None:
    """Write one count shard for `score_rules`, from all shards of phrase pairs."""
    derivations = Derivations(bitext_dir, phrases, grammar, settings.min_frequency)
    graph = derivations.graph
    if graph.rule_count == 0:
        raise InputError("there are no aligned phrase pairs to induce a grammar from", bitext_dir)
    _log.info(
        "%d phrase pairs have %d derivations over %d rules",
        len(graph.frequencies),
        graph.derivation_count,
        graph.rule_count,
    )
    if settings.method == "greedy":
        shares = greedy_cover(graph)
    else:
        from lrhiero.grammar.compact.variational_bayes import variational_bayes  # SciPy is slow.

        shares = variational_bayes(graph, settings)
    write_batches(derivations.count_rules(shares, resources.threads), output)
