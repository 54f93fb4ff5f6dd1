"""Variational Bayes over derivations (Algorithm 2), as products with one sparse matrix."""

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array
from scipy.special import digamma

from lrhiero.config.compact import InductionSettings
from lrhiero.grammar.compact.graph import Graph, Shares

_HIERARCHICAL_PRIOR = 0.5
"""The second parameter of the Beta(l_x, 0.5) prior over the type of a derivation."""


def variational_bayes(graph: Graph, settings: InductionSettings) -> Shares:
    """Each derivation's probability given its phrase pair, in the last iteration."""
    model = DerivationModel(graph)
    base_measure = graph.rule_scores
    if settings.normalize_base_measure:
        base_measure = base_measure / base_measure.sum()
    prior = settings.alpha * base_measure
    shares = model.derivation_probabilities(prior)
    for _ in range(settings.iterations - 1):
        shares = model.derivation_probabilities(prior + model.expected_counts(shares))
    return shares


class DerivationModel:
    """The two updates that alternate."""

    def __init__(self, graph: Graph) -> None:
        self._graph = graph
        self._rules_of_derivations = csr_array(
            (np.ones(len(graph.rules)), graph.rules, graph.derivation_offsets),
            shape=(graph.derivation_count, graph.rule_count),
        )
        # Equation 4 divides both types by l_x + 0.5, which normalising cancels.
        is_terminal = np.diff(graph.derivation_offsets) == 1
        terminal_prior = graph.by_derivation(graph.pair_scores / graph.pair_scores.sum())
        self._log_type_prior = np.log(np.where(is_terminal, terminal_prior, _HIERARCHICAL_PRIOR))

    def derivation_probabilities(self, pseudo_counts: NDArray[np.float64]) -> Shares:
        """Equation 4, given the parameters u of the Dirichlet over rules."""
        graph, pair_starts = self._graph, self._graph.pair_offsets[:-1]
        log_pi = digamma(pseudo_counts) - digamma(pseudo_counts.sum())
        scores = self._rules_of_derivations @ log_pi + self._log_type_prior
        # ψ(u) is about -1/u for small u, so all of a pair's derivations could underflow.
        scores -= graph.by_derivation(np.maximum.reduceat(scores, pair_starts))
        shares: Shares = np.exp(scores, out=scores)
        shares /= graph.by_derivation(np.add.reduceat(shares, pair_starts))
        return shares

    def expected_counts(self, shares: Shares) -> NDArray[np.float64]:
        """Equation 3, summed over all occurrences of all phrase pairs."""
        weights = shares * self._graph.by_derivation(self._graph.frequencies)
        return np.asarray(weights @ self._rules_of_derivations)
