// The source words that are jumped over: between phrases, or within a rule's span.
#pragma once

#include "search/features/feature.hpp"

namespace lrhiero {

struct Distortion : Feature {
  using Feature::Feature;
  static constexpr FeatureName kNames[] = {{"distortion", -0.05, -kAnyWeight, 0},
                                           {"glue_distortion", -0.15, -kAnyWeight, 0}};

  float place(const Application& application, int jumps) const {
    return jumps * weights[application.is_glue()];
  }

  void count(const Derivation& derivation, double* values) const {
    int last_end = 0;
    for (const auto& [application, option] : derivation.steps) {
      values[application->is_glue()] += settings.decoder == Decoder::kPhrase
                                            ? std::abs(application->span.start - last_end)
                                            : application->distortion(application->gaps());
      last_end = application->span.end;
    }
  }
};

}  // namespace lrhiero
