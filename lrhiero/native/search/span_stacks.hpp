// The space of left-to-right search: a stack of untranslated spans, of which a rule takes the top.
#pragma once

#include "search/search_space.hpp"

namespace lrhiero {

class SpanStacks {
 public:
  Frontier start(const Problem& problem) {
    problem_ = &problem;
    future_.compute(problem.matches, problem.length, problem.settings, problem.features);
    stacks_.assign(1, {});
    numbers_.clear();
    return push({0, problem.length}, kEmpty);
  }

  float whole_future() const { return future_.of({0, problem_->length}); }
  std::uint32_t group(Frontier stack) const {
    const Span top = stacks_[stack].top;
    return top.start * (problem_->length + 1) + top.end;
  }
  Span next_span(Frontier stack) const { return stacks_[stack].top; }
  int depth(Frontier stack) const { return stacks_[stack].depth; }

  void add_moves(Frontier stack, const Matches& matches, std::vector<Move>& moves) const {
    const Span span = stacks_[stack].top;
    for_each_application(matches, span, problem_->settings, [&](const Application& application) {
      const GapSpans gaps = application.gaps();
      const float future = future_.of_all(gaps) - future_.of(span);
      if (FutureCost::is_dead_end(future)) return;
      moves.push_back(
          Move::of(*problem_, application, problem_->features.place(application, gaps) + future));
    });
  }

  Frontier after(Frontier stack, const Move& move) {
    if (std::exchange(move.last_before, stack) == stack) return move.last_after;
    const GapSpans gaps = move.application.gaps();
    stack = stacks_[stack].below;
    for (int index = gaps.size - 1; index >= 0; --index) stack = push(gaps.spans[index], stack);
    return move.last_after = stack;
  }

 private:
  static constexpr Frontier kEmpty = 0;

  // Stacks share their lower parts, and each exists once.
  struct Stack {
    Span top;
    Frontier below = kEmpty;
    int depth = 0;
  };

  Frontier push(Span span, Frontier below) {
    const auto [stack, is_new] = numbers_.insert(join(span.key(), below), stacks_.size());
    if (is_new) stacks_.push_back({span, below, depth(below) + 1});
    return stack;
  }

  const Problem* problem_ = nullptr;
  FutureCost future_;
  std::vector<Stack> stacks_;
  FlatMap<Frontier> numbers_;
};

}  // namespace lrhiero
