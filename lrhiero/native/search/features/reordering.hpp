// The lexicalised reordering model: each rule's orientation to the one before, and to the next.
#pragma once

#include <bit>
#include <cmath>

#include "search/features/feature.hpp"
#include "search/orientation.hpp"

namespace lrhiero {

class Reordering : public Feature {
 public:
  using Feature::Feature;
  static constexpr FeatureName kNames[] = {
      {"previous_monotone", 0.25, 0, kAnyWeight, "reordering"},
      {"previous_swap", 0.25, 0, kAnyWeight, "reordering"},
      {"previous_discontinuous", 0.25, 0, kAnyWeight, "reordering"},
      {"next_monotone", 0.25, 0, kAnyWeight, "reordering"},
      {"next_swap", 0.25, 0, kAnyWeight, "reordering"},
      {"next_discontinuous", 0.25, 0, kAnyWeight, "reordering"}};

  struct State {
    ReorderingState spans;
    std::uint32_t last_option = kNoOption;
    HeldScores::List held = HeldScores::kNone;
  };
  using Pending = HeldScores::List;

  Rating rate(const Option&) const {
    const bool can_gain = holds_back() && *std::min_element(weights, weights + kValues) < 0;
    return {0, 0, can_gain ? kNoBound : 0};
  }

  void keep(std::span<Option> options) {
    if (!is_on()) return;
    const ReorderingStore& store = *model.reordering;
    lookups_.clear();
    for (const Option& option : options) {
      if (!option.is_stored()) return add(options[0], store.row_of_unseen_pair());
      model.rules.record_of(option.rule).read(record_);
      lookups_.push_back({store.key_of(record_, model.rules.vocabulary)});
    }
    find_sorted(store.keys, lookups_);
    for (Lookup found : lookups_) __builtin_prefetch(store.scores.address(store.row_of(found)));
    for (std::size_t at = 0; at < options.size(); ++at)
      add(options[at], store.row_of(lookups_[at]));
  }

  void forget_options() {
    scores_.clear();
    rows_.clear();
  }

  State start(const Sentence&) {
    held_.clear();
    return {};
  }

  Pending extend(const State& state, const Extension& extension, Score& score) {
    if (!is_on()) return state.held;
    const Orientation way = state.spans.orientation(extension.words);
    float gain = scores_[extension.option.number].of[way];
    if (state.last_option != kNoOption) gain += scores_[state.last_option].of[kNext + way];
    score.total += gain;
    if (!holds_back()) return state.held;
    const Application& application = extension.application;
    const bool leaves_gaps = application.match->word_count < application.span.size();
    const HeldScores::List held = held_.after(state.held, gain, extension.depth, leaves_gaps);
    score.held_back += held_.sum(held);
    return held;
  }

  State after(const State& state, Pending held, const Extension& extension, Score&) const {
    if (!is_on()) return state;
    return {state.spans.after(extension.words, settings.orientations), extension.option.number,
            held};
  }

  Hash hash(Hash before, const State& state) const {
    if (state.last_option == kNoOption) return before;
    const auto& [reduced, previous] = state.spans;
    return lrhiero::extend(before + scores_[state.last_option].next_hash,
                           join(reduced.key(), previous.key()));
  }

  // No phrase follows the last, so it gets back what it paid in advance.
  float finish(const State& state) const {
    return state.last_option == kNoOption ? 0 : -scores_[state.last_option].best_next;
  }

  void count(const Derivation& derivation, double* values) const {
    const auto orientations = orientations_of(derivation, settings.orientations);
    const auto log_probabilities = [&](std::size_t step) {
      return model.reordering->scores[rows_[derivation.steps[step].option->number]];
    };
    for (std::size_t at = 0; at < orientations.size(); ++at) {
      const int way = orientations[at];
      values[way] += log_probabilities(at)[way];
      if (at > 0) values[kNext + way] += log_probabilities(at - 1)[kNext + way];
    }
  }

 private:
  static constexpr int kNext = kOrientations, kValues = 2 * kOrientations;
  static constexpr std::uint32_t kNoOption = ~std::uint32_t{0};

  struct alignas(32) Scores {
    // What each orientation adds to the option's score, which has the best case of each direction.
    std::array<float, kValues> of;
    float best_next;
    std::uint32_t next_hash;
  };

  bool is_on() const { return settings.orientations != Orientations::kNone; }
  bool holds_back() const { return settings.orientations == Orientations::kNguyenVogel; }

  void add(Option& option, std::size_t row) {
    rows_.push_back(row);
    Scores& scores = scores_.emplace_back();
    const ScoreTable::Row log_probabilities = model.reordering->scores[row];
    for (int first : {0, kNext}) {
      const auto direction = std::span(scores.of).subspan(first, kOrientations);
      for (int at = 0; at < kOrientations; ++at) {
        direction[at] = weights[first + at] * log_probabilities[first + at];
        if (!(std::abs(direction[at]) < kMaxRuleScore)) throw DamagedModel();
      }
      // Charging the best case at once ranks options better. Nguyen and Vogel charge nothing early.
      const float best = holds_back() ? 0 : std::ranges::max(direction);
      Hash hash = std::bit_cast<std::uint32_t>(best);
      for (float& score : direction) {
        hash = lrhiero::extend(hash, std::bit_cast<std::uint32_t>(score -= best));
      }
      option.score += best;
      option.estimate += best;
      option.bound += best;
      scores.best_next = best;
      scores.next_hash = hash;
    }
  }

  std::vector<Scores> scores_;     // By the option's number,
  std::vector<std::size_t> rows_;  // as is its row in the model.
  HeldScores held_;
  std::vector<Lookup> lookups_;
  RuleRecord record_;
};

}  // namespace lrhiero
