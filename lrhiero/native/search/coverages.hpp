// The space of phrase-based search (Koehn et al., 2003): which words are covered, and where the
// last phrase ended.
#pragma once

#include <bit>

#include "search/search_space.hpp"

namespace lrhiero {

class Coverages {
 public:
  Frontier start(const Problem& problem) {
    problem_ = &problem;
    future_.compute(problem.matches, problem.length, problem.settings, problem.features);
    coverages_.clear();
    numbers_.clear();
    return intern({});
  }

  float whole_future() const { return future_.of({0, problem_->length}); }
  std::uint32_t group(Frontier coverage) const { return coverage; }
  Span next_span(Frontier) const { return {}; }
  int depth(Frontier) const { return 0; }
  int last_end(Frontier coverage) const { return coverages_[coverage].last_end; }

  void add_moves(Frontier frontier, const Matches& matches, std::vector<Move>& moves) const {
    const Coverage& coverage = coverages_[frontier];
    const int limit = problem_->settings.distortion_limit;
    const int last_start = std::min(coverage.first_gap + limit, problem_->length - 1);
    for (Span hole(0, coverage.first_gap); hole.end <= last_start;) {
      hole = coverage.hole_from(hole.end, problem_->length);
      const int first = std::max<int>(hole.start, coverage.last_end - limit);
      const int end = std::min({int{hole.end}, coverage.last_end + limit + 1, last_start + 1});
      if (first >= end) continue;
      for (const Match& match : matches.starting_in({first, end})) {
        const Span phrase = match.extent;
        // As in Moses, a phrase must end within a jump of the first gap, so no search gets stuck.
        const bool strands_gap =
            phrase.start != coverage.first_gap && phrase.end > coverage.first_gap + limit;
        if (phrase.end > hole.end || strands_gap) continue;
        int distortion = std::abs(phrase.start - coverage.last_end);
        if (problem_->settings.future_cost_of_rules) {
          distortion += jumps_to_come(coverage.with(phrase)) - jumps_to_come(coverage);
        }
        const float future = future_.of({hole.start, phrase.start}) +
                             future_.of({phrase.end, hole.end}) - future_.of(hole);
        const Application application{&match, &match.groups[0], phrase, phrase};
        moves.push_back(Move::of(*problem_, application,
                                 problem_->features.place(application, distortion) + future));
      }
    }
  }

  Frontier after(Frontier coverage, const Move& move) {
    if (std::exchange(move.last_before, coverage) == coverage) return move.last_after;
    return move.last_after = intern(coverages_[coverage].with(move.words));
  }

 private:
  // The distortion limit keeps all covered words after the first gap within one 64-bit window.
  struct Coverage {
    std::uint64_t window = 0;
    int first_gap = 0, last_end = 0;

    // The first run of uncovered words from `position` on, which lies in the window.
    Span hole_from(int position, int length) const {
      const int start = position + std::countr_one(window >> (position - first_gap));
      const std::uint64_t ahead = window >> (start - first_gap);
      return {start, ahead ? start + std::countr_zero(ahead) : length};
    }

    Coverage with(Span phrase) const {
      if (phrase.start != first_gap) {
        const std::uint64_t words = (std::uint64_t{1} << phrase.size()) - 1;
        return {window | words << (phrase.start - first_gap), first_gap, phrase.end};
      }
      const std::uint64_t ahead = window ? window >> phrase.size() : 0;
      const int covered = std::countr_one(ahead);
      return {ahead >> covered, phrase.end + covered, phrase.end};
    }
  };

  // Moore and Quirk (2007): at least back to the first gap, and then over all that is covered.
  int jumps_to_come(const Coverage& coverage) const {
    if (coverage.first_gap == problem_->length) return 0;
    return std::abs(coverage.last_end - coverage.first_gap) + std::popcount(coverage.window);
  }

  Frontier intern(const Coverage& coverage) {
    const Hash key = extend(join(coverage.first_gap, coverage.last_end), coverage.window);
    const auto [number, is_new] = numbers_.insert(key, coverages_.size());
    if (is_new) coverages_.push_back(coverage);
    return number;
  }

  const Problem* problem_ = nullptr;
  FutureCost future_;
  std::vector<Coverage> coverages_;
  FlatMap<Frontier> numbers_;
};

}  // namespace lrhiero
