// Finds the sentences in which one side of a rule occurs, with a word or more under each gap.
#pragma once

#include <unordered_map>

#include "common/flat_map.hpp"
#include "common/hash.hpp"
#include "common/strings.hpp"
#include "compact/sorted_lists.hpp"

namespace lrhiero {

class SentenceIndex {
 public:
  // A sentence a row, with words spelled as in a grammar table.
  explicit SentenceIndex(StringsView sentences);

  // Valid until the next call.
  SortedList sentences_with(std::string_view side);

 private:
  using Position = std::uint32_t;  // Of a word in the whole text.

  struct Slice {
    std::uint32_t start = 0, size = 0;
  };

  // Adjacent words of the current side, and the places where its first few occur.
  struct Run {
    Position gaps_before = 0, start = 0, size = 0;
    Hash ngram = 0;
    SortedList positions = {};
    const std::uint64_t* bitmap = nullptr;
  };

  template <class Visit>
  void for_each_ngram(Visit visit) const;
  Hash split_into_runs(std::string_view side);
  void find_sentences(SortedList candidates);
  Position find(Run& run, Position from, Position end) const;

  std::vector<Hash> words_;
  std::vector<std::uint32_t> sentence_at_;
  std::vector<Position> sentence_starts_{0};
  FlatMap<Slice> ngrams_;  // Into `positions_`.
  std::vector<Position> positions_;
  // A frequent n-gram also has a bit for each position, which spares a search of its long list.
  std::size_t frequent_;
  std::unordered_map<Hash, std::vector<std::uint64_t>> bitmaps_;

  std::vector<Hash> side_words_;
  std::vector<Run> runs_;
  Position gaps_at_end_ = 0;
  std::vector<std::uint32_t> found_;

  // Sides made of frequent words are both the costly ones and those that many rules share.
  FlatMap<Slice> cache_;  // Into `cached_`.
  std::vector<std::uint32_t> cached_;
};

}  // namespace lrhiero
