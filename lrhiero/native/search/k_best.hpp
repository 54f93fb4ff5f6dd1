// The best derivations with distinct translations, found lazily (Huang and Chiang, 2005,
// Algorithm 3). Duplicates are dropped at every node, so their number never matters.
#pragma once

#include "search/hypergraph.hpp"

namespace lrhiero {

std::vector<Derivation> k_best(const Hypergraph& graph, NodeId goal, std::size_t count);

}  // namespace lrhiero
