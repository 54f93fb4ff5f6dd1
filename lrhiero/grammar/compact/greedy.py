"""The greedy minimal grammar (Algorithm 1). Its loop is in native/compact/greedy.cpp."""

import numpy as np

from lrhiero.grammar.compact.graph import Graph, Shares
from lrhiero.native import _compact


def greedy_cover(graph: Graph) -> Shares:
    """Give each phrase pair's whole count to the derivation that covers it first."""
    chosen = _compact.greedy_cover(
        graph.pair_offsets, graph.derivation_offsets, graph.rules, graph.rule_count
    )
    shares = np.zeros(graph.derivation_count)
    shares[chosen] = 1
    return shares
