#include "search/cky.hpp"

#include <cmath>

namespace lrhiero {

NodeId CkySearch::run(const Problem& problem) {
  length_ = problem.length;
  longest_ = settings_.max_span;
  for (const Term& term : problem.sentence.terms) longest_ = std::max(longest_, term.span.size());
  items_.clear();
  applications_.clear();
  chart_.assign((length_ + 1) * (length_ + 1), {});
  prefixes_.assign(length_ + 1, {});
  for (int end = 1; end <= length_; ++end) {
    ends_sentence_ = false;
    for (int start = end - 1; start >= std::max(0, end - longest_); --start) {
      cell({start, end}) = translate_span(problem, {start, end});
    }
    ends_sentence_ = end == length_;
    prefixes_[end] = glue_prefix(problem, end);
  }
  const NodeId goal = graph_.add_node();
  for (const Item& item : prefixes_[length_])
    graph_.add_edge(goal, {}, {&item.node, 1}, item.score);
  return goal;
}

CkySearch::Cell CkySearch::translate_span(const Problem& problem, Span span) {
  for_each_application(problem.matches, span, settings_, [&](const Application& application) {
    const GapSpans gaps = application.gaps();
    if (std::ranges::any_of(gaps, [&](Span gap) { return cell(gap).empty(); })) return;
    const auto cells = gap_cells_.allocate(gaps.size);
    std::ranges::transform(gaps, cells.begin(), [&](Span gap) { return cell(gap); });
    add_cube({applications_.add(application), cells, application.group->options,
              problem.features.place(application, gaps)});
  });
  return pop_items();
}

// The glue rules S → X and S → S X. Only the second counts as glue.
CkySearch::Cell CkySearch::glue_prefix(const Problem& problem, int end) {
  for (int seam = std::max(0, end - longest_); seam < end; ++seam) {
    const std::array parts{prefixes_[seam], cell({seam, end})};
    // A prefix that ends within a term has no translation.
    if (parts[1].empty() || (seam > 0 && parts[0].empty())) continue;
    if (seam == 0) {
      add_cube({nullptr, gap_cells_.copy(std::span(parts).last(1)), {}, 0});
    } else {
      const auto glue = Application::glue({0, end}, seam);
      add_cube(
          {applications_.add(glue), gap_cells_.copy(parts), {}, problem.features.place(glue, 0)});
    }
  }
  return pop_items();
}

// With a threshold, a cube waits until its score out of context comes near the queue's best.
void CkySearch::add_cube(const Cube& cube) {
  if (std::isinf(settings_.threshold) || cube.options.empty()) {
    return queue_.add(cube, settings_.queue_diversity, std::bind_front(&CkySearch::evaluate, this));
  }
  float estimate = cube.score + cube.options[0].estimate;
  for (const Cell& gap : cube.gaps) estimate += gap[0].score;
  by_estimate_.push(estimate + (1 - settings_.lazy_cubes) * settings_.threshold, waiting_.size());
  waiting_.push_back(cube);
}

void CkySearch::queue_cubes_above(float floor) {
  while (!by_estimate_.empty() && by_estimate_.best_score() >= floor &&
         (queue_.empty() || by_estimate_.best_score() > queue_.best_rank())) {
    queue_.add(waiting_[by_estimate_.pop()], settings_.queue_diversity,
               std::bind_front(&CkySearch::evaluate, this));
  }
}

CkySearch::Candidate CkySearch::evaluate(const Cube& cube, const Cube::Corner& corner) {
  Candidate joined;
  std::size_t gap = 0;
  if (cube.options.empty()) {
    if (!cube.application) joined = {Fragment::start_of_sentence(lm_)};
    for (; gap < cube.gaps.size(); ++gap) joined.append(lm_, cube.gaps[gap][corner[gap]]);
    if (ends_sentence_) joined.append(lm_, lm_.end_of_sentence());
  } else {
    const Option& option = cube.options[corner[cube.gaps.size()]];
    for (const auto [symbol, lm_word] : option.target()) {
      if (is_gap(symbol)) {
        joined.append(lm_, cube.gaps[gap][corner[gap]]);
        ++gap;
      } else {
        joined.append(lm_, lm_word);
      }
    }
    joined.score += option.score;
  }
  joined.score += cube.score;
  return joined;
}

CkySearch::Cell CkySearch::pop_items() {
  popped_.clear();
  recombined_.clear();
  float floor = std::numeric_limits<float>::lowest();
  for (int count = 0; count < settings_.pop_limit; ++count) {
    queue_cubes_above(floor);
    if (queue_.empty() || queue_.best_rank() < floor) break;
    floor = std::max(floor, queue_.best_rank() - settings_.threshold);
    const auto popped = queue_.pop(std::bind_front(&CkySearch::evaluate, this));
    const Cube& cube = queue_.cube_of(popped);
    const std::size_t gaps = cube.gaps.size();
    std::array<NodeId, kMaxGaps> tails;
    for (std::size_t gap = 0; gap < gaps; ++gap)
      tails[gap] = cube.gaps[gap][popped.corner[gap]].node;
    const Option* option = cube.options.empty() ? nullptr : &cube.options[popped.corner[gaps]];

    const auto [index, is_new] = recombined_.insert(popped.candidate.state(), popped_.size());
    const Item item{popped.candidate, is_new ? graph_.add_node() : popped_[index].node};
    if (is_new) popped_.push_back(item);
    if (graph_.add_edge(item.node, {cube.application, option}, {tails.data(), gaps}, item.score)) {
      popped_[index] = item;
    }
  }
  queue_.clear();
  waiting_.clear();
  by_estimate_.clear();
  gap_cells_.clear();

  order_.clear();
  for (std::uint32_t at = 0; at < popped_.size(); ++at) {
    if (popped_[at].score >= floor) order_.push_back(ScoreHeap::entry(popped_[at].score, at));
  }
  std::ranges::sort(order_, std::greater());
  const auto sorted = items_.allocate(order_.size());
  for (std::size_t at = 0; at < sorted.size(); ++at) {
    sorted[at] = popped_[ScoreHeap::index(order_[at])];
  }
  return sorted;
}

}  // namespace lrhiero
