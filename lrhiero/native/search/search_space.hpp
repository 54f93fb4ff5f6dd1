// What left-to-right and phrase-based search have in common. Both grow a translation from the left,
// and differ only in their Space: what is left to translate, and which moves that allows.
//
//   Frontier start(problem)                  all of the sentence is left
//   uint32_t group(frontier)                 frontiers of one group have the same moves
//   void add_moves(frontier, matches, moves)
//   float whole_future()                     the future cost at the start
//   Frontier after(frontier, move)           equal frontiers have equal numbers
//   Span next_span(frontier)                 the top of its stack, or an empty span
//   int depth(frontier)                      the spans that wait on its stack
#pragma once

#include "search/arena.hpp"
#include "search/future_cost.hpp"

namespace lrhiero {

using Frontier = std::uint32_t;

// One sentence with its matches.
struct Problem {
  const Sentence& sentence;
  int length;
  const Matches& matches;
  const Settings& settings;
  Features& features;
};

struct Move {
  Application application;
  Span words;
  // The score of the placement, and the change in future cost.
  float gain;
  // With the bound of its options.
  float bound;
  // For the Space to remember the move's last result, since most of its uses repeat the one before.
  mutable Frontier last_before = ~Frontier{0}, last_after = 0;

  static Move of(const Problem& problem, const Application& application, float gain) {
    const OptionGroup& group = *application.group;
    const float expected = problem.features.expect(application, group.options[0]);
    return {application, application.words(), gain,
            gain + group.bound + problem.settings.lazy_cubes * expected};
  }
  std::span<const Option> options() const { return application.group->options; }
};

}  // namespace lrhiero
