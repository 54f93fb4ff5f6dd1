#include "tuning/expectation.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace lrhiero::tuning {
namespace {

// Entries this far below the best of their list get no share. They then cost next to nothing.
constexpr float kNegligible = -11;

// In lanes, which the compiler may then turn into vector instructions without reordering a sum.
float dot(std::span<const float> one, const float* other) {
  std::array<float, 8> lanes{};
  std::size_t at = 0;
  for (; at + lanes.size() <= one.size(); at += lanes.size()) {
    for (std::size_t lane = 0; lane < lanes.size(); ++lane) {
      lanes[lane] += one[at + lane] * other[at + lane];
    }
  }
  for (; at < one.size(); ++at) lanes[0] += one[at] * other[at];
  return std::accumulate(lanes.begin(), lanes.end(), 0.0f);
}

}  // namespace

Totals expect(const Lists& lists, std::span<const float> features, std::span<const double> weights,
              std::span<const double> times, std::span<float> probabilities) {
  Totals totals{};
  for (std::size_t sentence = 0; sentence < lists.sentences(); ++sentence) {
    if (times[sentence] == 0) continue;
    const std::size_t begin = lists.begin(sentence);
    const auto list = probabilities.subspan(begin, lists.size(sentence));
    score_entries(features.data() + begin, lists.entries(), weights, list);
    const float best = std::ranges::max(list);
    Totals expected{};
    double sum = 0;
    for (std::size_t at = 0; at < list.size(); ++at) {
      list[at] = list[at] - best > kNegligible ? std::exp(list[at] - best) : 0;
      if (list[at] == 0) continue;
      sum += list[at];
      add(expected, lists.statistics(begin + at), list[at]);
    }
    for (float& share : list) share *= float(1 / sum);
    add(totals, expected.data(), times[sentence] / sum);
  }
  return totals;
}

std::vector<double> expectation_gradient(const Lists& lists, std::span<const float> features,
                                         std::span<const float> probabilities,
                                         std::span<const double> times, const Totals& worth) {
  std::vector<double> gradient(features.size() / lists.entries());
  std::vector<float> pulls;
  for (std::size_t sentence = 0; sentence < lists.sentences(); ++sentence) {
    if (times[sentence] == 0) continue;
    const std::size_t begin = lists.begin(sentence);
    const auto shares = probabilities.subspan(begin, lists.size(sentence));
    const auto gain = [&](std::size_t at) {
      return std::inner_product(worth.begin(), worth.end(), lists.statistics(begin + at), 0.0);
    };
    // Against the first entry, since single precision would lose the differences.
    const double first = gain(0);
    double mean = 0;
    pulls.assign(shares.size(), 0);
    for (std::size_t at = 0; at < shares.size(); ++at) {
      if (shares[at] > 0) mean += shares[at] * (pulls[at] = gain(at) - first);
    }
    for (std::size_t at = 0; at < shares.size(); ++at) {
      pulls[at] = shares[at] * (pulls[at] - float(mean));
    }
    for (std::size_t f = 0; f < gradient.size(); ++f) {
      gradient[f] += times[sentence] * dot(pulls, &features[f * lists.entries() + begin]);
    }
  }
  return gradient;
}

}  // namespace lrhiero::tuning
