// The moves of each group of frontiers, made when a hypothesis first needs them.
#pragma once

#include <numeric>

#include "search/score_heap.hpp"
#include "search/search_space.hpp"

namespace lrhiero {

// By the number of source words that they translate, and then best bound first.
struct Moves {
  const Move* moves = nullptr;
  std::span<const std::uint32_t> ends;  // ends[n] counts the moves of at most n words.

  int max_words() const { return std::ssize(ends) - 1; }
  std::span<const Move> covering(int words) const {
    return {moves + ends[words - 1], moves + ends[words]};
  }
};

class MoveTable {
 public:
  void clear() {
    by_group_.clear();
    moves_.clear();
    ends_.clear();
  }

  template <class Space>
  Moves of(const Space& space, Frontier frontier, const Matches& matches) {
    const auto [moves, is_new] = by_group_.insert(space.group(frontier), {});
    if (is_new) {
      unsorted_.clear();
      space.add_moves(frontier, matches, unsorted_);
      moves = sort();
    }
    return moves;
  }

 private:
  Moves sort() {
    const auto words = [](const Move& move) { return move.application.match->word_count; };
    int max_words = 0;
    for (const Move& move : unsorted_) max_words = std::max<int>(max_words, words(move));
    const auto ends = ends_.allocate(max_words + 1);
    std::ranges::fill(ends, 0);
    for (const Move& move : unsorted_) ++ends[words(move)];
    std::exclusive_scan(ends.begin(), ends.end(), ends.begin(), 0u);
    // Sorting small keys and then placing each move once is faster than sorting the moves.
    order_.resize(unsorted_.size());
    for (std::uint32_t index = 0; index < unsorted_.size(); ++index) {
      order_[ends[words(unsorted_[index])]++] = ScoreHeap::entry(unsorted_[index].bound, index);
    }
    for (int count = 1; count <= max_words; ++count) {
      std::sort(order_.begin() + ends[count - 1], order_.begin() + ends[count], std::greater());
    }
    const auto moves = moves_.allocate(order_.size());
    for (std::size_t at = 0; at < moves.size(); ++at) {
      moves[at] = unsorted_[ScoreHeap::index(order_[at])];
    }
    return {moves.data(), ends};
  }

  FlatMap<Moves> by_group_;
  Arena<Move> moves_;
  Arena<std::uint32_t> ends_;
  std::vector<Move> unsorted_;
  std::vector<std::uint64_t> order_;
};

}  // namespace lrhiero
