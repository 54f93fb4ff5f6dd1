// Indices by score, best first and then lowest. Both share one integer, which compares in one step.
#pragma once

#include <algorithm>
#include <bit>
#include <vector>

#include "common/hash.hpp"

namespace lrhiero {

class ScoreHeap {
 public:
  static std::uint64_t entry(float score, std::uint32_t index) {
    return join(flip(std::bit_cast<std::uint32_t>(score)) ^ kSign, ~index);
  }
  static std::uint32_t index(std::uint64_t entry) { return ~std::uint32_t(entry); }

  void push(float score, std::uint32_t index) {
    entries_.push_back(entry(score, index));
    std::push_heap(entries_.begin(), entries_.end());
  }

  std::uint32_t pop() {
    const std::uint32_t top = best();
    replace_top(entries_.back());
    return top;
  }

  // A pop and a push, for the price of one.
  void replace_best(float score, std::uint32_t index) {
    entries_.push_back(0);
    replace_top(entry(score, index));
  }

  std::uint32_t best() const { return index(entries_[0]); }
  float best_score() const { return std::bit_cast<float>(flip((entries_[0] >> 32) ^ kSign)); }
  bool empty() const { return entries_.empty(); }
  void clear() { entries_.clear(); }

 private:
  static constexpr std::uint32_t kSign = 1u << 31;

  // Negative floats order backwards as integers.
  static std::uint32_t flip(std::uint32_t bits) { return bits & kSign ? bits ^ ~kSign : bits; }

  // Drops the last entry, which until then gives each node two children. The hole sinks to a leaf
  // without a branch, since which child is better can't be predicted.
  void replace_top(const std::uint64_t entry) {
    std::uint64_t* const entries = entries_.data();
    const std::size_t size = entries_.size() - 1;
    std::size_t hole = 0;
    for (std::size_t child = 1; child < size; child = 2 * hole + 1) {
      child += entries[child + 1] > entries[child];
      entries[hole] = entries[child];
      hole = child;
    }
    for (; hole > 0 && entries[(hole - 1) / 2] <= entry; hole = (hole - 1) / 2) {
      entries[hole] = entries[(hole - 1) / 2];
    }
    entries[hole] = entry;
    entries_.pop_back();
  }

  std::vector<std::uint64_t> entries_;
};

}  // namespace lrhiero
