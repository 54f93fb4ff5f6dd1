// Stack decoding over a Space: Algorithm 1 of the left-to-right papers, and phrase-based search.
// Stack i holds the hypotheses that cover i source words. Their scores include the future cost.
#pragma once

#include "search/cube_queue.hpp"
#include "search/hypothesis.hpp"
#include "search/move_table.hpp"
#include "search/prefix_search.hpp"

namespace lrhiero {

template <class Space>
class StackSearch {
 public:
  StackSearch(const Settings& settings, Features& features, Hypergraph& graph)
      : settings_(settings), features_(features), graph_(graph) {}

  // These return the goal node.
  NodeId run(const Problem& problem) {
    const Seed empty = start(problem);
    return grow({&empty, 1});
  }

  NodeId complete(const Problem& problem, const PrefixMatches& prefix, const Slack& slack) {
    const Seed empty = start(problem);
    return grow(PrefixSearch(problem, prefix, slack, space_, graph_, applications_).run(empty));
  }

 private:
  Seed start(const Problem& problem) {
    problem_ = &problem;
    length_ = problem.length;
    move_table_.clear();
    hypotheses_.clear();
    applications_.clear();
    groups_.clear();
    const Frontier all = space_.start(problem);
    const Seed empty{
        {{space_.whole_future()}, features_.start(problem.sentence), all, graph_.add_node()}, 0};
    graph_.add_edge(empty.node, {}, {}, empty.total);
    return empty;
  }

  NodeId grow(std::span<const Seed> seeds) {
    for (covered_ = 0;; ++covered_) {
      stack_.clear();
      recombined_.clear();
      floor_ = std::numeric_limits<float>::lowest();
      list_cubes();
      settings_.beam_search ? fill_by_beam_search() : fill_by_cube_pruning();
      for (; !seeds.empty() && seeds[0].covered == covered_; seeds = seeds.subspan(1)) {
        stack_.push_back(seeds[0]);
      }
      if (covered_ == length_) break;
      group_stack();
    }

    const NodeId goal = graph_.add_node();
    for (const Hypothesis& complete : stack_) {
      const float score = complete.total + features_.finish(complete.state);
      graph_.add_edge(goal, {}, {&complete.node, 1}, score);
    }
    return goal;
  }

  struct Candidate : Score {
    Features::Pending pending;
  };

  // The hypotheses of one stack that have the same moves, best first.
  struct Group {
    std::span<const Hypothesis> hypotheses;
    Moves moves;
    int covered;
  };

  struct Cube {
    using Corner = std::array<std::uint32_t, 2>;
    std::span<const Hypothesis> hypotheses;
    const Move* move;

    static constexpr int axes() { return 2; }
    std::size_t length(int axis) const {
      return axis == 0 ? hypotheses.size() : move->options().size();
    }
  };

  // The cubes of one group that lead into the current stack, and that are not in the queue yet.
  struct Waiting {
    std::span<const Hypothesis> hypotheses;
    std::span<const Move> moves;

    float bound() const { return hypotheses[0].rank() + moves[0].bound; }
  };

  void group_stack() {
    order_.clear();
    for (std::uint32_t index = 0; index < stack_.size(); ++index) {
      order_.push_back(ScoreHeap::entry(stack_[index].rank(), index));
    }
    std::ranges::sort(order_, std::greater());
    const auto rank = [&](std::uint64_t entry) { return stack_[ScoreHeap::index(entry)].rank(); };
    while (!order_.empty() && rank(order_.back()) < rank(order_[0]) - settings_.threshold) {
      order_.pop_back();
    }

    // A counting sort by group, which keeps the order of ranks within each.
    group_numbers_.clear();
    group_places_.clear();
    for (std::uint64_t& entry : order_) {
      const std::uint32_t index = ScoreHeap::index(entry);
      const auto [number, is_new] =
          group_numbers_.insert(space_.group(stack_[index].frontier), group_places_.size());
      if (is_new) group_places_.push_back(0);
      ++group_places_[number];
      entry = join(number, index);
    }
    std::exclusive_scan(group_places_.begin(), group_places_.end(), group_places_.begin(), 0u);
    const auto sorted = hypotheses_.allocate(order_.size());
    for (std::uint64_t entry : order_) {
      sorted[group_places_[entry >> 32]++] = stack_[std::uint32_t(entry)];
    }
    std::uint32_t start = 0;
    for (std::uint32_t end : group_places_) {
      const Moves moves = move_table_.of(space_, sorted[start].frontier, problem_->matches);
      groups_.push_back({sorted.subspan(start, end - start), moves, covered_});
      start = end;
    }
  }

  void list_cubes() {
    std::erase_if(groups_, [&](const Group& group) {
      return group.covered + group.moves.max_words() < covered_;
    });
    waiting_.clear();
    by_bound_.clear();
    for (const Group& group : groups_) {
      const auto moves = group.moves.covering(covered_ - group.covered);
      if (moves.empty()) continue;
      waiting_.push_back({group.hypotheses, moves});
      by_bound_.push(waiting_.back().bound(), waiting_.size() - 1);
    }
  }

  // Takes the waiting cube with the best bound.
  Cube next_cube() {
    const std::uint32_t index = by_bound_.best();
    Waiting& waiting = waiting_[index];
    const Cube cube{waiting.hypotheses, &waiting.moves[0]};
    waiting.moves = waiting.moves.subspan(1);
    if (waiting.moves.empty()) {
      by_bound_.pop();
    } else {
      by_bound_.replace_best(waiting.bound(), index);
    }
    return cube;
  }

  void fill_by_cube_pruning() {
    const auto evaluate = [&](const Cube& cube, const typename Cube::Corner& corner) {
      return extend_by(cube.hypotheses[corner[0]], *cube.move, cube.move->options()[corner[1]]);
    };
    queue_.clear();
    for (int popped = 0; popped < settings_.pop_limit; ++popped) {
      // A cube whose bound is below the queue's best could not be popped now, so it can wait.
      while (!by_bound_.empty() && by_bound_.best_score() >= floor_ &&
             (queue_.empty() || by_bound_.best_score() > queue_.best_rank())) {
        queue_.add(next_cube(), settings_.queue_diversity, evaluate);
      }
      if (queue_.empty() || queue_.best_rank() < floor_) return;
      const auto& cell = queue_.best();
      const Cube& cube = queue_.cube_of(cell);
      const auto [row, column] = cell.corner;
      // The neighbours' first queries arrive from memory while the hypothesis is added.
      if (row + 1 < cube.length(0)) prefetch(cube, row + 1, column);
      if (column + 1 < cube.length(1)) prefetch(cube, row, column + 1);
      add(cube.hypotheses[row], *cube.move, cube.move->options()[column], cell.candidate);
      queue_.pop(evaluate);
    }
  }

  void prefetch(const Cube& cube, std::uint32_t row, std::uint32_t column) const {
    features_.prefetch(cube.hypotheses[row].state, cube.move->options()[column]);
  }

  // Watanabe et al. (2006): of all expansions, the best distinct ones stay. Those that a bound
  // puts below the beam are never scored.
  void fill_by_beam_search() {
    const std::size_t beam = settings_.pop_limit;
    float threshold = std::numeric_limits<float>::lowest();
    while (!by_bound_.empty() && by_bound_.best_score() >= threshold) {
      const auto [hypotheses, move] = next_cube();
      for (const Hypothesis& hypothesis : hypotheses) {
        if (hypothesis.rank() + move->bound < threshold) break;
        for (const Option& option : move->options()) {
          if (hypothesis.rank() + move->gain + option.bound < threshold) continue;
          const Candidate candidate = extend_by(hypothesis, *move, option);
          if (candidate.rank() >= threshold) add(hypothesis, *move, option, candidate);
        }
        if (stack_.size() > beam + beam / 2) threshold = cut_stack(beam);
      }
    }
    if (stack_.size() > beam) cut_stack(beam);
  }

  // Returns the worst rank that stays.
  float cut_stack(std::size_t size) {
    std::ranges::nth_element(stack_, stack_.begin() + size - 1, std::greater(), &Hypothesis::rank);
    stack_.resize(size);
    recombined_.clear();
    for (std::uint32_t at = 0; at < size; ++at) recombined_.insert(state_of(stack_[at]), at);
    return stack_.back().rank();
  }

  Extension extension_of(const Hypothesis& prefix, const Move& move, const Option& option) const {
    return {move.application, option, move.words, space_.depth(prefix.frontier),
            covered_ == length_};
  }

  Candidate extend_by(const Hypothesis& prefix, const Move& move, const Option& option) {
    Score score{prefix.total + move.gain + option.score};
    const auto pending = features_.extend(prefix.state, extension_of(prefix, move, option), score);
    return {score, pending};
  }

  // Recombines the hypothesis with one of equal state, which keeps the better score.
  void add(const Hypothesis& prefix, const Move& move, const Option& option,
           const Candidate& candidate) {
    Score score = candidate;
    const auto state =
        features_.after(prefix.state, candidate.pending, extension_of(prefix, move, option), score);
    floor_ = std::max(floor_, score.rank() - settings_.threshold);
    Hypothesis next{score, state, space_.after(prefix.frontier, move), 0};
    const auto [index, is_new] = recombined_.insert(state_of(next), stack_.size());
    next.node = is_new ? graph_.add_node() : stack_[index].node;
    if (is_new) stack_.push_back(next);
    if (graph_.add_edge(next.node, {&move.application, &option}, {&prefix.node, 1}, next.total)) {
      stack_[index] = next;
    }
  }

  Hash state_of(const Hypothesis& hypothesis) const {
    return features_.hash(hypothesis.frontier, hypothesis.state);
  }

  const Settings& settings_;
  Features& features_;
  Hypergraph& graph_;
  Space space_;
  MoveTable move_table_;
  const Problem* problem_ = nullptr;
  int length_ = 0, covered_ = 0;

  std::vector<Hypothesis> stack_;  // The one being filled.
  float floor_ = 0;                // The threshold below the best rank that it has been offered.
  FlatMap<std::uint32_t> recombined_;
  Arena<Hypothesis> hypotheses_;
  Arena<Application> applications_;  // Of a prefix.
  std::vector<Group> groups_;        // Those that can still reach a stack.
  std::vector<Waiting> waiting_;
  ScoreHeap by_bound_;
  CubeQueue<Cube, Candidate> queue_;

  std::vector<std::uint64_t> order_;
  FlatMap<std::uint32_t> group_numbers_;
  std::vector<std::uint32_t> group_places_;
};

}  // namespace lrhiero
