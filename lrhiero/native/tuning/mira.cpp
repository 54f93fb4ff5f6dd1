#include "tuning/mira.hpp"

#include <algorithm>
#include <limits>

namespace lrhiero::tuning {
namespace {

struct Candidate {
  std::size_t entry = 0;
  double score = 0, gain = 0;
};

// BLEU of the background corpus with this entry in it, times that corpus's length, so that
// differences between entries don't shrink as the corpus grows.
double gain_of(const float* statistics, Totals background) {
  add(background, statistics);
  return bleu(background) / 100 * background[kReferenceLength];
}

// Hope is the entry with the highest score plus gain; fear has the highest score minus gain.
std::pair<Candidate, Candidate> hope_and_fear(const Lists& lists, std::size_t begin,
                                              std::span<const float> scores,
                                              const Totals& background) {
  Candidate hope, fear;
  for (std::size_t i = 0; i < scores.size(); ++i) {
    const Candidate next{begin + i, scores[i], gain_of(lists.statistics(begin + i), background)};
    if (i == 0 || next.score + next.gain > hope.score + hope.gain) hope = next;
    if (i == 0 || next.score - next.gain > fear.score - fear.gain) fear = next;
  }
  return {hope, fear};
}

}  // namespace

std::vector<double> mira_epoch(const Lists& lists, std::span<const float> features,
                               std::span<const std::int64_t> order, const MiraSettings& settings,
                               std::span<double> weights, Totals& background) {
  const std::size_t stride = lists.entries();
  std::vector<double> mean(weights.size()), difference(weights.size());
  std::vector<float> scores;
  for (const std::int64_t sentence : order) {
    const std::size_t begin = lists.begin(sentence);
    scores.resize(lists.size(sentence));
    score_entries(&features[begin], stride, weights, scores);
    const auto [hope, fear] = hope_and_fear(lists, begin, scores, background);

    double squared_norm = 0;
    for (std::size_t f = 0; f < weights.size(); ++f) {
      difference[f] = features[f * stride + hope.entry] - features[f * stride + fear.entry];
      squared_norm += difference[f] * difference[f];
    }
    const double loss = (hope.gain - fear.gain) - (hope.score - fear.score);
    const double step =
        loss > 0 && squared_norm > 0 ? std::min(settings.max_step, loss / squared_norm) : 0;
    for (std::size_t f = 0; f < weights.size(); ++f) {
      weights[f] =
          std::clamp(weights[f] + step * difference[f], settings.lower[f], settings.upper[f]);
      mean[f] += weights[f] / order.size();
    }

    // The background follows the model's own choices, so that it knows their length.
    const std::size_t best = begin + (std::ranges::max_element(scores) - scores.begin());
    for (double& count : background) count *= settings.decay;
    add(background, lists.statistics(best));
  }
  return mean;
}

}  // namespace lrhiero::tuning
