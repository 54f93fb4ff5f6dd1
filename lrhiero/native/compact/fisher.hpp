// Fisher's exact test on the sentence pairs that hold a rule's sides (Johnson et al., 2007).
#pragma once

#include <cmath>
#include <utility>
#include <vector>

namespace lrhiero {

class FisherTest {
 public:
  explicit FisherTest(int sentences) : sentences_(sentences), log_factorials_(sentences + 1) {
    for (int n = 0; n <= sentences; ++n) log_factorials_[n] = std::lgamma(n + 1.0);
  }

  // The log probability that two sides which occur so often share `both` sentences or more by
  // chance. In logs, because a frequent rule's p-value is far below the smallest double.
  double log_p_value(int source, int target, int both) const {
    double log_unit = log_choose(source, both) + log_choose(sentences_ - source, target - both) -
                      log_choose(sentences_, target);
    double term = 1, sum = 1;
    for (double shared = both; term > sum * kNegligible; ++shared) {
      term *= (source - shared) * (target - shared) /
              ((shared + 1) * (sentences_ - source - target + shared + 1));
      sum += term;
      if (sum > kLargestSum) {
        log_unit += std::log(sum);
        term /= std::exchange(sum, 1);
      }
    }
    return log_unit + std::log(sum);
  }

 private:
  static constexpr double kNegligible = 1e-16, kLargestSum = 1e100;

  double log_choose(int n, int k) const {
    return log_factorials_[n] - log_factorials_[k] - log_factorials_[n - k];
  }

  int sentences_;
  std::vector<double> log_factorials_;
};

}  // namespace lrhiero
