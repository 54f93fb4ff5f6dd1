// One pass of k-best batch MIRA (Cherry and Foster, 2012).
#pragma once

#include <span>
#include <vector>

#include "tuning/lists.hpp"

namespace lrhiero::tuning {

struct MiraSettings {
  double max_step;                       // The paper's C.
  double decay;                          // Of the background corpus, after each sentence.
  std::span<const double> lower, upper;  // Limits of the weights.
};

// Updates `weights` and `background` for each sentence of `order` in turn, and returns the mean of
// the weights over the pass. `features` has a row for each feature.
std::vector<double> mira_epoch(const Lists& lists, std::span<const float> features,
                               std::span<const std::int64_t> order, const MiraSettings& settings,
                               std::span<double> weights, Totals& background);

}  // namespace lrhiero::tuning
