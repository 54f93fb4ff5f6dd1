// Merged n-best lists, as a view of arrays that Python owns.
#pragma once

#include <cstdint>
#include <span>

#include "tuning/bleu.hpp"

namespace lrhiero::tuning {

// Entries are numbered through all lists. Among entries of equal score, the first is the best.
struct Lists {
  std::span<const std::int64_t> offsets;  // Where each list begins, then the end. None is empty.
  std::span<const float> all_statistics;  // A row for each entry.

  std::size_t sentences() const { return offsets.size() - 1; }
  std::size_t entries() const { return offsets.back(); }
  std::size_t begin(std::size_t sentence) const { return offsets[sentence]; }
  std::size_t size(std::size_t sentence) const { return offsets[sentence + 1] - begin(sentence); }
  const float* statistics(std::size_t entry) const { return &all_statistics[entry * kStatistics]; }
};

// The summed statistics of the best entry of each list.
inline Totals totals_of_best(const Lists& lists, std::span<const float> scores) {
  Totals totals{};
  for (std::size_t sentence = 0; sentence < lists.sentences(); ++sentence) {
    const auto list = scores.subspan(lists.begin(sentence), lists.size(sentence));
    const std::size_t best = std::ranges::max_element(list) - list.begin();
    add(totals, lists.statistics(lists.begin(sentence) + best));
  }
  return totals;
}

// scores = weights * features, where `features` has a row of `stride` values for each feature.
// The sum has a fixed order, which BLAS does not promise across thread counts.
inline void score_entries(const float* features, std::size_t stride,
                          std::span<const double> weights, std::span<float> scores) {
  std::ranges::fill(scores, 0.0f);
  for (const double weight : weights) {
    const auto factor = static_cast<float>(weight);
    for (std::size_t i = 0; i < scores.size(); ++i) scores[i] += factor * features[i];
    features += stride;
  }
}

}  // namespace lrhiero::tuning
