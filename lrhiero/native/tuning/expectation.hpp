// Och's (2003) smoothed error count: each list gives every entry a share, by the softmax of scores.
#pragma once

#include <span>
#include <vector>

#include "tuning/lists.hpp"

namespace lrhiero::tuning {

// Fills in each entry's probability, and returns the expected statistics of the corpus.
// `times` says how often each sentence counts. `features` has a row for each feature.
Totals expect(const Lists& lists, std::span<const float> features, std::span<const double> weights,
              std::span<const double> times, std::span<float> probabilities);

// The gradient of `worth` * expected statistics, at the weights that gave the probabilities.
std::vector<double> expectation_gradient(const Lists& lists, std::span<const float> features,
                                         std::span<const float> probabilities,
                                         std::span<const double> times, const Totals& worth);

}  // namespace lrhiero::tuning
