// What every search leaves behind: a node for each hypothesis, an edge for each way to reach it.
#pragma once

#include "search/derivation.hpp"

namespace lrhiero {

using NodeId = std::int32_t;

class Hypergraph {
 public:
  struct Edge {
    Step step;    // Without an application it only passes its tails on, as the start and goal do.
    float score;  // Of the best derivation that ends with this edge.
    std::int32_t sibling;
    std::uint32_t first_tail, tail_count;
  };

  // In a chain, an edge's one tail is the prefix that it extends. Otherwise the tails fill the
  // gaps, in target order. Without `keep_all`, a node keeps only its best edge.
  void clear(bool is_chain, bool keep_all) {
    is_chain_ = is_chain;
    keep_all_ = keep_all;
    best_edges_.clear();
    edges_.clear();
    tails_.clear();
  }

  NodeId add_node() {
    best_edges_.push_back(-1);
    return best_edges_.size() - 1;
  }

  // Returns whether the edge is the node's best so far. Its tails must have all their edges.
  bool add_edge(NodeId head, Step step, std::span<const NodeId> tails, float score) {
    std::int32_t& best = best_edges_[head];
    const bool is_best = best < 0 || score > edges_[best].score;
    if (!is_best && !keep_all_) return false;
    std::int32_t& link = is_best ? best : edges_[best].sibling;
    const std::int32_t sibling = std::exchange(link, edges_.size());
    edges_.push_back({step, score, keep_all_ ? sibling : -1, std::uint32_t(tails_.size()),
                      std::uint32_t(tails.size())});
    for (NodeId tail : tails) tails_.push_back(tail);
    return is_best;
  }

  bool is_chain() const { return is_chain_; }
  float score(NodeId node) const { return edges_[best_edges_[node]].score; }
  const Edge* best_edge(NodeId node) const { return edge(best_edges_[node]); }
  const Edge* next_edge(const Edge& current) const { return edge(current.sibling); }
  std::span<const NodeId> tails(const Edge& edge) const {
    return {tails_.data() + edge.first_tail, edge.tail_count};
  }

  // Calls word(symbol) or tail(index) for each part of the edge's translation, in order.
  template <class VisitWord, class VisitTail>
  void spell(const Edge& edge, VisitWord word, VisitTail tail) const {
    std::uint32_t next_tail = 0;
    if (is_chain_ && edge.tail_count > 0) tail(next_tail++);
    if (edge.step.option) {
      for (const TargetSymbol& symbol : edge.step.option->target()) {
        if (!is_gap(symbol.symbol)) {
          word(symbol);
        } else if (!is_chain_) {
          tail(next_tail++);
        }
      }
    }
    while (next_tail < edge.tail_count) tail(next_tail++);
  }

 private:
  const Edge* edge(std::int32_t index) const { return index < 0 ? nullptr : &edges_[index]; }

  bool is_chain_ = false, keep_all_ = false;
  std::vector<std::int32_t> best_edges_;
  std::vector<Edge> edges_;
  std::vector<NodeId> tails_;
};

}  // namespace lrhiero
