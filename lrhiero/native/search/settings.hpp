// What a search is told: SearchSettings.
#pragma once

namespace lrhiero {

enum class Decoder { kLeftToRight, kCky, kPhrase };
enum class Orientations { kNone, kShiftReduce, kNguyenVogel, kPreviousPhrase };
enum class RightBoundary { kNone, kAb, kAbc };

struct Settings {
  Decoder decoder;
  Orientations orientations;
  RightBoundary right_boundary;
  bool beam_search, future_cost_of_rules, boundary_as_glue, trailing_gaps;
  int pop_limit, queue_diversity, translations_per_source, max_span, distortion_limit, max_jump,
      mbr;
  float lazy_cubes;
  float threshold;  // In units of the score, and infinite if there is none.
};

}  // namespace lrhiero
