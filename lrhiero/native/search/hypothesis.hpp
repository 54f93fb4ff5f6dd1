// A translation of some of the sentence, grown from the left.
#pragma once

#include "search/hypergraph.hpp"
#include "search/search_space.hpp"

namespace lrhiero {

// Its score includes the future cost.
struct Hypothesis : Score {
  Features::State state;
  Frontier frontier;
  NodeId node;
};

// A hypothesis for stack search to go on from, and the number of source words that it covers.
struct Seed : Hypothesis {
  int covered;
};

}  // namespace lrhiero
