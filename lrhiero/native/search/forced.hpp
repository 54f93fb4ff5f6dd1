// Forced decoding: a dynamic program over source and target positions, with no pruning.
#pragma once

#include <optional>

#include "search/k_best.hpp"
#include "search/search_space.hpp"

namespace lrhiero {

class ForcedSearch {
 public:
  // The best derivation of the reference, with each rule's orientations taken at their best, if
  // there is one. It is valid until the next call.
  std::optional<Derivation> run(const Problem& problem, std::span<const Symbol> reference);

 private:
  // A translation of some source words that matches the reference up to `end`.
  struct Reached {
    int end;
    NodeId node;
  };

  std::vector<Reached> glue_spans();
  std::vector<Reached> order_phrases();
  std::span<const Reached> translate(Span span, int start);
  void follow(Step step, std::size_t symbol, int position, std::vector<NodeId>& tails,
              std::vector<Reached>& reached);
  std::span<const Application> applications_of(Span span);
  void reach(std::vector<Reached>& reached, int end, Step step, std::span<const NodeId> tails,
             float step_score);
  bool matches(std::span<const TargetSymbol> words, int position) const;

  const Problem* problem_ = nullptr;
  std::span<const Symbol> reference_;
  Hypergraph graph_;
  FlatMap<std::span<const Reached>> translated_;
  FlatMap<std::span<const Application>> by_span_;
  Arena<Reached> reached_;
  Arena<Application> applications_;
};

enum class Obstacle { kUnknownWord, kMissingRule, kReordering };

// Why the reference was not reached, given matches that all fit some part of it.
Obstacle find_obstacle(const Problem& problem, std::span<const Symbol> reference,
                       const std::vector<bool>& is_known);

}  // namespace lrhiero
