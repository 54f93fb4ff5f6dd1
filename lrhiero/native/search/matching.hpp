// Finding the rules whose source sides occur in a sentence. This is done once, and serves all spans
// and hypotheses: a plain gap at either end of a match stays open until the match is applied.
#pragma once

#include <functional>

#include "search/option.hpp"

namespace lrhiero {

class OptionBuilder;

struct Match {
  OptionGroups groups;
  Span extent;  // Without the open gaps.
  bool open_left = false, open_right = false;
  std::uint8_t gap_count = 0;
  std::uint16_t word_count = 0;
  std::array<Span, kMaxGaps> gaps;  // In source order. Of an open gap, only the inner end is set.
  Hash node = kRoot;

  bool fits_left(int start) const {
    return open_left ? start < extent.start : start == extent.start;
  }
  bool fits_right(int end) const { return open_right ? end > extent.end : end == extent.end; }

  // The gap's span when the rule as a whole covers `own`.
  Span gap(int index, Span own) const {
    if (index == 0 && open_left) return {own.start, extent.start};
    if (index == gap_count - 1 && open_right) return {extent.end, own.end};
    return gaps[index];
  }
};

struct MatchLimits {
  int max_span, max_gaps;
  int max_inner_gap;  // In words.
  // For each start position. A line of commas would otherwise match in millions of ways.
  int max_gapped_matches;
  bool trailing_gaps;
};

// The options at a trie node, whose source side has that many gaps.
using OptionSource = std::function<OptionGroups(Hash node, int gap_count)>;

class Matches {
 public:
  // A word that has no rule of its own gets one from `builder` that copies it. The words of a term
  // have no other match than the term.
  void find(const RuleStore& store, const Sentence& sentence, const MatchLimits& limits,
            const OptionSource& options_at, const std::function<bool(Hash)>& is_built,
            OptionBuilder& builder);

  void assign(std::vector<Match> matches, int length);

  // Those whose extents start within the span.
  std::span<const Match> starting_in(Span span) const {
    return {matches_.data() + firsts_[span.start], matches_.data() + firsts_[span.end]};
  }

 private:
  std::vector<Match> matches_;
  std::vector<Match> nodes_;  // Of the trie, with or without rules.
  std::vector<std::size_t> firsts_;
};

}  // namespace lrhiero
