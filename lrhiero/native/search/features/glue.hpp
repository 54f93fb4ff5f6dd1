// The number of glue rules.
#pragma once

#include "search/features/feature.hpp"

namespace lrhiero {

struct Glue : Feature {
  using Feature::Feature;
  static constexpr FeatureName kNames[] = {{"glue", 0}};

  bool counts(const Application& application) const {
    return settings.boundary_as_glue ? application.adds_gaps() : application.is_glue();
  }

  float place(const Application& application, int) const { return counts(application) * *weights; }

  void count(const Derivation& derivation, double* value) const {
    for (const Step& step : derivation.steps) *value += counts(*step.application);
  }
};

}  // namespace lrhiero
