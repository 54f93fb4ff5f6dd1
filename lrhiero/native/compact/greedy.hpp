// The greedy cover of the tripartite graph (Sankaran, Haffari and Sarkar, 2012, Algorithm 1).
#pragma once

#include <cstdint>
#include <span>
#include <vector>

namespace lrhiero {

struct GraphView {
  std::span<const std::int32_t> pair_offsets, derivation_offsets, rules;
  int rule_count;
};

// For each phrase pair, the derivation that covered it. Of rules with equal degrees the one with
// the lowest number goes first. Apart from sorting those ties, time is linear in the edges.
std::vector<std::int32_t> greedy_cover(const GraphView& graph);

}  // namespace lrhiero
