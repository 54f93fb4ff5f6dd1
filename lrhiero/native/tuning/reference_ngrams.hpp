// What BLEU compares the translations of one sentence with.
#pragma once

#include <cstdint>
#include <span>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "tuning/bleu.hpp"

namespace lrhiero::tuning {

// Texts are tokens joined by spaces. Those given to a constructor must outlive the object.
class ReferenceNgrams {
 public:
  // An n-gram may match as often as it occurs in any one reference; the closest length counts.
  explicit ReferenceNgrams(std::span<const std::string_view> references);

  // Linear in the length of the text.
  Totals statistics(std::string_view text);

 private:
  // N-grams form a trie: each is the n-gram without its last word, and that word's unigram.
  using Ngram = std::uint32_t;
  static constexpr Ngram kAbsent = UINT32_MAX;

  struct Node {
    double allowed = 0;
    double seen = 0;  // In the text at hand; zero between calls.
  };

  // Calls visit(node, n - 1) for each n-gram of the text that the trie holds, or gains if kGrow.
  // Returns the number of words.
  template <bool kGrow, typename Visit>
  std::size_t for_each_ngram(std::string_view text, Visit visit);

  template <bool kGrow, typename Map>
  Ngram find(Map& map, typename Map::key_type key);

  double closest_length(double length) const;

  std::unordered_map<std::string_view, Ngram> unigrams_;
  std::unordered_map<std::uint64_t, Ngram> extensions_;
  std::vector<Node> nodes_;
  std::vector<Ngram> touched_;
  std::vector<double> lengths_;
};

}  // namespace lrhiero::tuning
