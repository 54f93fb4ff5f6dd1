// What a search is told: SearchSettings, and the feature vector.
#pragma once

#include <array>
#include <vector>

#include "common/span.hpp"

namespace lrhiero {

enum class Decoder { kLeftToRight, kCky, kPhrase };
enum class Orientations { kNone, kShiftReduce, kNguyenVogel, kPreviousPhrase };
enum class RightBoundary { kNone, kAb, kAbc };

struct Settings {
  Decoder decoder;
  Orientations orientations;
  RightBoundary right_boundary;
  bool beam_search, future_cost_of_rules, boundary_as_glue;
  int pop_limit, queue_diversity, translations_per_source, max_span, distortion_limit;
  float lazy_cubes;
};

// The decoder's own features. In a vector they follow those that the grammar stores.
enum Feature {
  kLm,
  kWords,
  kRules,
  kGlue,
  kUnknown,
  kDistortion,
  kGlueDistortion,
  kPrevious,
  kNext = kPrevious + kOrientations,
  kClassLm = kNext + kOrientations,
  kDecoderFeatures
};

struct Weights {
  std::vector<float> of_rule;
  std::array<float, kDecoderFeatures> of_decoder;

  float operator[](int feature) const { return of_decoder[feature]; }
};

}  // namespace lrhiero
