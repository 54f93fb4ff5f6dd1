// Fisher's exact test on the sentence pairs that hold a rule's sides (Johnson et al., 2007).
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <span>
#include <vector>

namespace lrhiero {

// The size of the intersection of two ascending lists.
inline int count_shared(std::span<const std::int32_t> shorter,
                        std::span<const std::int32_t> longer) {
  if (shorter.size() > longer.size()) std::swap(shorter, longer);
  int shared = 0;
  auto next = longer.begin();
  for (int id : shorter) {
    // Galloping: the next match is about as near as the lists are alike in length.
    std::ptrdiff_t step = 1;
    for (; step < longer.end() - next && next[step] < id; step *= 2) next += step;
    next = std::lower_bound(next, next + std::min(step, longer.end() - next), id);
    shared += next != longer.end() && *next == id;
  }
  return shared;
}

class FisherTest {
 public:
  explicit FisherTest(int sentences) : sentences_(sentences), log_factorials_(sentences + 1) {
    for (int n = 0; n <= sentences; ++n) log_factorials_[n] = std::lgamma(n + 1.0);
  }

  // The log probability that two sides which occur so often share `both` sentences or more by
  // chance. In logs, because a frequent rule's p-value is far below the smallest double.
  double log_p_value(int source, int target, int both) const {
    const double all_tables = log_choose(sentences_, target);
    double total = -INFINITY;
    for (int shared = both; shared <= std::min(source, target); ++shared) {
      const double term = log_choose(source, shared) +
                          log_choose(sentences_ - source, target - shared) - all_tables;
      if (term < total - kNegligible) break;
      total = std::max(total, term) + std::log1p(std::exp(-std::abs(total - term)));
    }
    return total;
  }

 private:
  static constexpr double kNegligible = 36;  // e⁻³⁶ is a double's precision.

  double log_choose(int n, int k) const {
    return log_factorials_[n] - log_factorials_[k] - log_factorials_[n - k];
  }

  int sentences_;
  std::vector<double> log_factorials_;
};

}  // namespace lrhiero
