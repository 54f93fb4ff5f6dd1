// Gibbs sampling of word links under a Bayesian HMM with fertilities (Östling and Tiedemann, 2016).
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "sampling/link_counts.hpp"

namespace lrhiero::sampling {

// A source position from 1, or 0 for the empty word.
using Link = std::uint8_t;
inline constexpr int kMaxLength = 254;
// Jumps run from -kMaxJump to kMaxJump, since they start before a sentence and end after it.
inline constexpr int kMaxJump = kMaxLength + 1;
inline constexpr int kJumps = 2 * kMaxJump + 1;
// Higher ones are counted as the last.
inline constexpr int kFertilities = 8;

// Source words are numbered from 1, since 0 is the empty word.
struct Sentences {
  std::vector<std::int64_t> offsets;
  std::vector<std::uint32_t> words;

  std::size_t size() const { return offsets.size() - 1; }
  std::span<const std::uint32_t> operator[](std::size_t index) const {
    return {words.data() + offsets[index], words.data() + offsets[index + 1]};
  }
};

// What stays fixed during a sweep. The lexicon does not: it is counted as links change.
struct Parameters {
  float empty_weight;
  std::span<const float> jumps;  // Probabilities, by the jump plus kMaxJump.
  // By source word and fertility: the factor for one more link.
  std::span<const float> fertility_gains;
};

// The counts from which the next sweep's parameters are estimated, laid out as those are.
struct Tallies {
  std::vector<std::int32_t> jumps, fertilities;
};

// The likeliest link of each target token in a sweep, with its probability.
struct Guesses {
  std::vector<Link> links;
  std::vector<float> probabilities;
};

class Sampler {
 public:
  Sampler(Sentences sources, Sentences targets, std::vector<Link> links, float lexical_prior);

  // Draws each link anew, given all others. It takes a number in [0, 1) for each target token.
  Guesses sweep(const Parameters& parameters, std::span<const float> draws);

  Tallies tally() const;

  const std::vector<Link>& links() const { return links_; }
  std::size_t source_vocabulary() const { return totals_.size(); }

 private:
  void resample(std::size_t sentence, const Parameters& parameters,
                std::span<const float> jumps_reversed, std::span<const float> draws,
                Guesses& guesses);
  void count(std::uint32_t source, std::uint32_t target, int change);

  Sentences sources_, targets_;
  std::vector<Link> links_;
  float lexical_prior_;  // Of the symmetric Dirichlet over each source word's translations.
  std::vector<LinkCounts> counts_;     // By target word.
  std::vector<std::int32_t> totals_;   // By source word.
  std::vector<float> inverse_totals_;  // The same, with the prior's counts.
};

}  // namespace lrhiero::sampling
