// Finds the sentences in which one side of a rule occurs, with a word or more under each gap.
#pragma once

#include <unordered_map>

#include "common/flat_map.hpp"
#include "common/hash.hpp"
#include "common/strings.hpp"

namespace lrhiero {

class SentenceIndex {
 public:
  // A sentence a row, with words spelled as in a grammar table.
  explicit SentenceIndex(StringsView sentences);

  // In ascending order, and valid until the next call.
  std::span<const std::int32_t> sentences_with(std::string_view side);

 private:
  using Sentences = std::vector<std::int32_t>;

  // Adjacent words of a side, as indices into `side_words_`.
  struct Run {
    int gaps_before = 0, start = 0, end = 0;
  };

  void split_into_runs(std::string_view side);
  std::span<const std::int32_t> sentences_with_rarest_run() const;
  bool matches(std::span<const Hash> sentence) const;

  std::vector<std::vector<Hash>> sentences_;
  FlatMap<std::uint32_t> ngram_ids_;
  std::vector<Sentences> sentences_by_ngram_;

  // The current side. Its last run is empty, and holds the gaps that the side ends in.
  std::vector<Hash> side_words_;
  std::vector<Run> runs_;
  Sentences found_;

  // Sides made of frequent words are both the costly ones and those that many rules share.
  std::unordered_map<Hash, Sentences> cache_;
  std::size_t cached_sentences_ = 0;
};

}  // namespace lrhiero
