#include "search/consensus.hpp"

#include "tuning/bleu.hpp"

namespace lrhiero {
namespace {

using tuning::kOrder;

// Tuning leaves the scale of scores open, so they are measured by their own standard deviation.
std::vector<double> posterior(std::span<const Derivation> best_first) {
  double mean = 0, variance = 0, total = 0;
  for (const Derivation& each : best_first) mean += double{each.score} / best_first.size();
  for (const Derivation& each : best_first) {
    variance += (each.score - mean) * (each.score - mean) / best_first.size();
  }
  const double spread = variance > 0 ? std::sqrt(variance) : 1;
  std::vector<double> odds;
  for (const Derivation& each : best_first) {
    total += odds.emplace_back(std::exp((double{each.score} - best_first[0].score) / spread));
  }
  for (double& each : odds) each /= total;
  return odds;
}

}  // namespace

std::size_t Consensus::choose(std::span<const Derivation> best_first) {
  numbers_.clear();
  ngrams_.clear();
  occurrences_.clear();
  const std::vector<double> probabilities = posterior(best_first);
  double expected_length = 0;
  for (std::size_t at = 0; at < best_first.size(); ++at) {
    expect(best_first[at], probabilities[at]);
    expected_length += probabilities[at] * best_first[at].words.size();
  }

  std::size_t chosen = 0;
  float best = -1;
  const std::uint32_t* next = occurrences_.data();
  for (std::size_t at = 0; at < best_first.size(); ++at) {
    const std::size_t length = best_first[at].words.size();
    tuning::Totals totals{double(length), expected_length};
    const std::uint32_t* first = next;
    for (std::size_t word = 0; word < length; ++word) {
      for (std::size_t n = 0; n < std::min(kOrder, word + 1); ++n) {
        Ngram& ngram = ngrams_[*next++];
        totals[tuning::kMatches + n] += std::clamp(ngram.expected - ngram.seen++, 0.0, 1.0);
        ++totals[tuning::kNgrams + n];
      }
    }
    for (; first != next; ++first) ngrams_[*first].seen = 0;
    if (const float bleu = tuning::bleu(totals); bleu > best) {
      best = bleu;
      chosen = at;
    }
  }
  return chosen;
}

void Consensus::expect(const Derivation& derivation, double probability) {
  for (std::size_t word = 0; word < derivation.words.size(); ++word) {
    // An n-gram is known by the number of its last n - 1 words, and its first word.
    std::uint32_t number = ~std::uint32_t{0};
    for (std::size_t n = 0; n < std::min(kOrder, word + 1); ++n) {
      number =
          numbers_.insert(join(number, derivation.words[word - n].symbol), ngrams_.size()).first;
      if (number == ngrams_.size()) ngrams_.emplace_back();
      ngrams_[number].expected += probability;
      occurrences_.push_back(number);
    }
  }
}

}  // namespace lrhiero
