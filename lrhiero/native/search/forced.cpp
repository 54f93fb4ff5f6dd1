#include "search/forced.hpp"

#include <map>

#include "search/coverages.hpp"

namespace lrhiero {

std::optional<Derivation> ForcedSearch::run(const Problem& problem,
                                            std::span<const Symbol> reference) {
  problem_ = &problem;
  reference_ = reference;
  const Decoder decoder = problem.settings.decoder;
  graph_.clear(decoder == Decoder::kPhrase, false);
  translated_.clear();
  by_span_.clear();
  reached_.clear();
  applications_.clear();

  std::vector<Reached> complete;
  if (decoder == Decoder::kLeftToRight) {
    std::ranges::copy(translate({0, problem.length}, 0), std::back_inserter(complete));
  } else {
    complete = decoder == Decoder::kCky ? glue_spans() : order_phrases();
  }
  const auto goal = std::ranges::find(complete, std::ssize(reference), &Reached::end);
  if (goal == complete.end()) return std::nullopt;
  return k_best(graph_, goal->node, 1)[0];
}

std::vector<ForcedSearch::Reached> ForcedSearch::glue_spans() {
  std::vector<std::vector<Reached>> prefixes(problem_->length + 1);
  for (int end = 1; end <= problem_->length; ++end) {
    if (end <= problem_->settings.max_span) {
      for (const Reached& whole : translate({0, end}, 0)) {
        reach(prefixes[end], whole.end, {}, {&whole.node, 1}, 0);
      }
    }
    for (int seam = std::max(1, end - problem_->settings.max_span); seam < end; ++seam) {
      const Step glue{applications_.add(Application::glue({0, end}, seam))};
      for (const Reached& prefix : prefixes[seam]) {
        for (const Reached& rest : translate({seam, end}, prefix.end)) {
          const std::array tails{prefix.node, rest.node};
          reach(prefixes[end], rest.end, glue, tails,
                problem_->features.place(*glue.application, 0));
        }
      }
    }
  }
  return prefixes.back();
}

std::vector<ForcedSearch::Reached> ForcedSearch::order_phrases() {
  Coverages space;
  std::vector<std::map<Frontier, std::vector<Reached>>> stacks(problem_->length + 1);
  reach(stacks[0][space.start(*problem_)], 0, {}, {}, 0);
  std::vector<Move> moves;
  for (int covered = 0; covered < problem_->length; ++covered) {
    for (const auto& [frontier, prefixes] : stacks[covered]) {
      moves.clear();
      space.add_moves(frontier, problem_->matches, moves);
      for (const Move& move : moves) {
        // Not move.gain: a word that the reference rules out has no future cost.
        const int jump = std::abs(move.words.start - space.last_end(frontier));
        for (const Reached& prefix : prefixes) {
          for (const Option& option : move.options()) {
            if (!matches(option.words(), prefix.end)) continue;
            reach(stacks[covered + move.words.size()][space.after(frontier, move)],
                  prefix.end + option.word_count, {applications_.add(move.application), &option},
                  {&prefix.node, 1},
                  option.score + problem_->features.place(move.application, jump));
          }
        }
      }
    }
  }
  std::vector<Reached> complete;
  for (const auto& [frontier, ends] : stacks.back()) {
    for (const Reached& last : ends) reach(complete, last.end, {}, {&last.node, 1}, 0);
  }
  return complete;
}

// All ways to translate the span as the reference from `start` on.
std::span<const ForcedSearch::Reached> ForcedSearch::translate(Span span, int start) {
  const std::uint64_t key = join(span.key(), start);
  if (const auto* known = translated_.find(key)) return *known;
  std::vector<Reached> reached;
  std::vector<NodeId> tails;
  for (const Application& application : applications_of(span)) {
    for (const Option& option : application.group->options) {
      follow({&application, &option}, 0, start, tails, reached);
    }
  }
  return translated_.insert(key, reached_.copy(reached)).first;
}

// Matches the rest of a target side, from `symbol` on, and then the gaps that search added.
void ForcedSearch::follow(Step step, std::size_t symbol, int position, std::vector<NodeId>& tails,
                          std::vector<Reached>& reached) {
  const auto target = step.option->target();
  for (; symbol < target.size() && !is_gap(target[symbol].symbol); ++symbol, ++position) {
    if (!matches(target.subspan(symbol, 1), position)) return;
  }
  const GapSpans gaps = step.application->gaps();
  if (std::ssize(tails) == gaps.size) {
    const float score = step.option->score + problem_->features.place(*step.application, gaps);
    return reach(reached, position, step, tails, score);
  }
  for (const Reached& filled : translate(gaps.spans[tails.size()], position)) {
    tails.push_back(filled.node);
    follow(step, symbol + 1, filled.end, tails, reached);
    tails.pop_back();
  }
}

std::span<const Application> ForcedSearch::applications_of(Span span) {
  if (const auto* known = by_span_.find(span.key())) return *known;
  std::vector<Application> found;
  for_each_application(problem_->matches, span, problem_->settings,
                       [&](const Application& application) { found.push_back(application); });
  return by_span_.insert(span.key(), applications_.copy(found)).first;
}

void ForcedSearch::reach(std::vector<Reached>& reached, int end, Step step,
                         std::span<const NodeId> tails, float step_score) {
  auto same = std::ranges::find(reached, end, &Reached::end);
  if (same == reached.end()) same = reached.insert(same, {end, graph_.add_node()});
  for (NodeId tail : tails) step_score += graph_.score(tail);
  graph_.add_edge(same->node, step, tails, step_score);
}

bool ForcedSearch::matches(std::span<const TargetSymbol> words, int position) const {
  return position + words.size() <= reference_.size() &&
         std::ranges::equal(words, reference_.subspan(position, words.size()), {},
                            &TargetSymbol::symbol);
}

Obstacle find_obstacle(const Problem& problem, std::span<const Symbol> reference,
                       const std::vector<bool>& is_known) {
  std::vector<bool> has_rule(problem.length);
  FlatMap<bool> produced;
  for (const Match& match : problem.matches.starting_in({0, problem.length})) {
    const Span own(match.extent.start - match.open_left, match.extent.end + match.open_right);
    for (const OptionGroup& group : match.groups) {
      for (const Option& option : group.options) {
        const bool copies = option.rule == kCopyRule;
        if (copies && std::ranges::count(reference, option.symbols->symbol) == 0) continue;
        for (const TargetSymbol& symbol : option.target()) produced.insert(symbol.symbol, true);
        Application{&match, &group, own, own}.for_each_run([&](Span run) {
          std::fill(has_rule.begin() + run.start, has_rule.begin() + run.end, true);
        });
      }
    }
  }
  bool lacks_rule =
      std::ranges::any_of(reference, [&](Symbol word) { return !produced.find(word); });
  for (int position = 0; position < problem.length; ++position) {
    if (!has_rule[position] && !is_known[position]) return Obstacle::kUnknownWord;
    lacks_rule |= !has_rule[position];
  }
  return lacks_rule ? Obstacle::kMissingRule : Obstacle::kReordering;
}

}  // namespace lrhiero
