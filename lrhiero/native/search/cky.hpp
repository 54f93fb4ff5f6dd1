// CKY decoding with cube pruning (Chiang, 2007). Labels only decide which rules match, so the same
// chart serves CKY+ over source syntax (Hoang and Koehn, 2010).
#pragma once

#include "search/cube_queue.hpp"
#include "search/fragment.hpp"
#include "search/hypergraph.hpp"
#include "search/search_space.hpp"

namespace lrhiero {

class CkySearch {
 public:
  CkySearch(const Settings& settings, LmScorer& lm, Hypergraph& graph)
      : settings_(settings), lm_(lm), graph_(graph) {}

  // Returns the goal node.
  NodeId run(const Problem& problem);

 private:
  struct Candidate : Fragment {
    float rank() const { return score; }
  };

  struct Item : Candidate {
    NodeId node;
  };

  using Cell = std::span<const Item>;  // Best first.

  // An axis for each gap in target order, then one for the options unless the rule is glue.
  struct Cube {
    using Corner = std::array<std::uint32_t, kMaxGaps + 1>;
    const Application* application;
    std::span<const Cell> gaps;
    std::span<const Option> options;
    float score;

    int axes() const { return gaps.size() + !options.empty(); }
    std::size_t length(std::size_t axis) const {
      return axis < gaps.size() ? gaps[axis].size() : options.size();
    }
  };

  Cell& cell(Span span) { return chart_[span.start * (length_ + 1) + span.end]; }
  Cell translate_span(const Problem& problem, Span span);
  Cell glue_prefix(const Problem& problem, int end);
  void add_cube(const Cube& cube);
  void queue_cubes_above(float floor);
  Candidate evaluate(const Cube& cube, const Cube::Corner& corner);
  Cell pop_items();

  const Settings& settings_;
  LmScorer& lm_;
  Hypergraph& graph_;
  int length_ = 0, longest_ = 0;  // The longest span under one rule or term.
  bool ends_sentence_ = false;
  std::vector<Cell> chart_, prefixes_;
  Arena<Item> items_;
  Arena<Application> applications_;
  Arena<Cell> gap_cells_;
  std::vector<Cube> waiting_;
  ScoreHeap by_estimate_;
  CubeQueue<Cube, Candidate> queue_;
  std::vector<Item> popped_;
  std::vector<std::uint64_t> order_;
  FlatMap<std::uint32_t> recombined_;
};

}  // namespace lrhiero
