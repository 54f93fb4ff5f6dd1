// Orientations during search (Siahbani and Sarkar, 2017, section 2.2).
#pragma once

#include <algorithm>
#include <vector>

#include "search/derivation.hpp"

namespace lrhiero {

// The shift-reduce stack, which only ever holds one span, and the previous rule's source words.
// Both start on the marker before the sentence.
struct ReorderingState {
  Span reduced{-1, 0}, previous{-1, 0};

  Orientation orientation(Span words) const {
    if (words.start == reduced.end) return kMonotone;
    if (words.end == reduced.start) return kSwap;
    if (words.start == previous.end) return kMonotone;
    if (words.end == previous.start) return kSwap;
    return kDiscontinuous;
  }

  // Other methods than shift-reduce look at the previous phrase alone.
  ReorderingState after(Span words, Orientations method) const {
    const bool reduces =
        words.start == reduced.end || words.end == reduced.start || reduced.contains(words);
    if (method != Orientations::kShiftReduce || !reduces) return {words, words};
    return {{std::min(reduced.start, words.start), std::max(reduced.end, words.end)}, words};
  }
};

// Empty without a reordering model.
inline std::vector<Orientation> orientations_of(const Derivation& derivation, Orientations method) {
  std::vector<Orientation> orientations;
  if (method == Orientations::kNone) return orientations;
  orientations.reserve(derivation.steps.size());
  ReorderingState state;
  for (const Step& step : derivation.steps) {
    const Span words = step.application->words();
    orientations.push_back(state.orientation(words));
    state = state.after(words, method);
  }
  return orientations;
}

// Nguyen and Vogel (2013) score a rule's orientations once its span is complete. Until then its
// score is in a hypothesis's total but is held back from the rank by which search prunes.
class HeldScores {
 public:
  using List = std::uint32_t;
  static constexpr List kNone = 0;

  void clear() { entries_.assign(1, {kNone, -1, 0}); }
  float sum(List list) const { return entries_[list].sum; }

  // After a rule with that score is applied to the top of a stack of `depth` spans.
  List after(List list, float score, int depth, bool leaves_gaps) {
    if (!leaves_gaps) {
      while (entries_[list].depth == depth) list = entries_[list].outer;
      return list;
    }
    entries_.push_back({list, depth, sum(list) + score});
    return entries_.size() - 1;
  }

 private:
  struct Entry {
    List outer;
    int depth;
    float sum;
  };

  std::vector<Entry> entries_;
};

}  // namespace lrhiero
