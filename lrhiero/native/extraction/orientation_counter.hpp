// Orientation counts for the lexicalised reordering model (Siahbani and Sarkar, 2017, section 2.1).
// A rule stands for its phrase pair: its words, with a mark for each gap between source words.
#pragma once

#include <optional>

#include "extraction/rule_counter.hpp"

namespace lrhiero {

struct OrientationCounts {
  std::vector<Hash> source_key, target_key;
  StringsBuilder source, target;
  // To the previous phrase, then to the next.
  std::array<std::vector<std::uint32_t>, 2 * kOrientations> counts;
};

// One place of a phrase pair.
struct OrientedPair {
  Hash source_key, target_key;
  Orientation previous, next;
};

// The rule must be in GNF.
inline Span target_words(const Rule& rule) {
  Span words = rule.target;
  for (const Gap& gap : rule.gaps()) words.end = std::min(words.end, gap.target.start);
  return words;
}

class OrientationCounter {
 public:
  // With `by_words`, a neighbour is a link at a corner rather than a phrase pair of any length.
  OrientationCounter(const Spellings& spellings, bool by_words)
      : spellings_(spellings), by_words_(by_words) {}

  void begin_sentence(const SentencePair& sentence, std::span<const PhrasePair> tight);
  // The rule must be in GNF. Rules that differ only in their outer gaps count once.
  void add(const SentencePair& sentence, const Rule& rule);
  // What `add` would count, in its place.
  std::optional<OrientedPair> orient(const SentencePair& sentence, const Rule& rule);

  OrientationCounts counts;

 private:
  enum Corner { kEndEnd = 1, kStartEnd = 2, kStartStart = 4, kEndStart = 8 };  // Source, target.

  void mark_corners(const PhrasePair& core, const PhrasePair& widest);
  bool follows_gap(std::size_t index) const {
    return index > 0 && positions_[index] > positions_[index - 1] + 1;
  }
  std::uint8_t& corners(int source, int target) { return corners_[source * width_ + target]; }

  Spellings spellings_;
  bool by_words_;
  int width_ = 0;
  std::vector<std::uint8_t> corners_;
  std::vector<int> positions_;  // Of the source words of the last rule.
  FlatMap<bool> seen_in_sentence_;
  FlatMap<std::uint32_t> rows_;
};

}  // namespace lrhiero
