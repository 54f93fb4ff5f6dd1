// BLEU from its sufficient statistics, as sacreBLEU computes it.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>

namespace lrhiero::tuning {

inline constexpr std::size_t kOrder = 4;

// The layout of a row of statistics, which is sacreBLEU's.
inline constexpr std::size_t kLength = 0;
inline constexpr std::size_t kReferenceLength = 1;
inline constexpr std::size_t kMatches = 2;
inline constexpr std::size_t kNgrams = kMatches + kOrder;
inline constexpr std::size_t kStatistics = kNgrams + kOrder;

// Floating-point, because MIRA decays the counts and minimum Bayes risk takes their expectation.
using Totals = std::array<double, kStatistics>;

template <typename Count>
void add(Totals& totals, const Count* statistics, double factor = 1) {
  for (std::size_t i = 0; i < kStatistics; ++i) totals[i] += factor * statistics[i];
}

// From 0 to 100. Orders without a match get half a match, then a quarter, and so on.
inline double bleu(const Totals& totals) {
  if (totals[kMatches] <= 0 || totals[kNgrams + kOrder - 1] <= 0) return 0;
  double matches = 1, ngrams = 1, smoothing = 1;
  for (std::size_t n = 0; n < kOrder; ++n) {
    matches *= totals[kMatches + n] > 0 ? totals[kMatches + n] : (smoothing /= 2);
    ngrams *= totals[kNgrams + n];
  }
  const double precision = std::sqrt(std::sqrt(matches / ngrams));
  if (totals[kLength] >= totals[kReferenceLength]) return 100 * precision;
  return 100 * precision * std::exp(1 - totals[kReferenceLength] / totals[kLength]);
}

}  // namespace lrhiero::tuning
