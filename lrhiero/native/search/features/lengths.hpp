// The numbers of target words and of rules.
#pragma once

#include "search/features/feature.hpp"

namespace lrhiero {

struct Lengths : Feature {
  using Feature::Feature;
  static constexpr FeatureName kNames[] = {{"words", 0.8}, {"rules", 0}};
  enum { kWords, kRules };

  Rating rate(const Option& option) const {
    return {weights[kRules] + weights[kWords] * option.word_count};
  }

  void count(const Derivation& derivation, double* values) const {
    values[kWords] += derivation.words.size();
    for (const Step& step : derivation.steps) values[kRules] += step.option != nullptr;
  }
};

}  // namespace lrhiero
