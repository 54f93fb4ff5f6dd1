// The number of words that are copied for want of a rule.
#pragma once

#include "search/features/feature.hpp"

namespace lrhiero {

struct UnknownWords : Feature {
  using Feature::Feature;
  static constexpr FeatureName kNames[] = {{"unknown", -1, -kAnyWeight, 0}};

  Rating rate(const Option& option) const { return {option.rule == kCopyRule ? *weights : 0}; }

  void count(const Derivation& derivation, double* value) const {
    for (const Step& step : derivation.steps) {
      *value += step.option && step.option->rule == kCopyRule;
    }
  }
};

}  // namespace lrhiero
