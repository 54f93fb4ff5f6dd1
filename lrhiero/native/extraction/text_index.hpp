// Whether a rule's source side fits somewhere in the text that a grammar is filtered to.
#pragma once

#include <atomic>

#include "common/flat_map.hpp"
#include "common/hash.hpp"
#include "extraction/sentence_pair.hpp"

namespace lrhiero {

// The positions of each n-gram. Threads share it.
class TextIndex {
 public:
  // `offsets` cut `words` into sentences. A match covers at most `max_span` words.
  TextIndex(std::span<const std::int64_t> offsets, std::span<const std::int32_t> words,
            int longest_run, int max_span);
  TextIndex(const TextIndex&) = delete;

 private:
  friend class TextMatcher;
  using NGram = std::uint32_t;  // 0 is the empty one.

  FlatMap<NGram> longer_;  // By an n-gram and the next word.
  std::vector<std::size_t> first_position_;
  std::vector<int> positions_;
  std::vector<std::pair<int, int>> sentence_at_;  // The start and end of each position's.
  std::vector<std::vector<NGram>> ngrams_at_;     // By length less one, and position.
  int longest_run_, max_span_;
  // Recent answers for source sides of frequent runs: a hash with the answer in its lowest bit.
  mutable std::vector<std::atomic<Hash>> answers_ = std::vector<std::atomic<Hash>>(1 << 20);
};

// For the rules of one training sentence at a time. Labels play no part.
class TextMatcher {
 public:
  explicit TextMatcher(const TextIndex& index) : index_(index) {}

  void begin_sentence(std::span<const std::int32_t> words);
  // Each gap takes a word or more.
  bool fits(const Rule& rule) const { return fits(rule, true); }
  bool fits_without_outer_gaps(const Rule& rule) const { return fits(rule, false); }

 private:
  struct Run {
    TextIndex::NGram ngram;
    int gaps_before, length;
  };

  bool fits(const Rule& rule, bool outer_gaps) const;
  bool can_place(std::span<const Run> runs, std::size_t anchor, int gaps_after) const;
  std::span<const int> positions(const Run& run) const;

  const TextIndex& index_;
  // For each start and length, the sentence's n-gram, or 0 if the text lacks it.
  std::vector<TextIndex::NGram> ngrams_;
};

}  // namespace lrhiero
