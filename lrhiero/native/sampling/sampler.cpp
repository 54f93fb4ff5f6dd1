#include "sampling/sampler.hpp"

#include <algorithm>
#include <array>

namespace lrhiero::sampling {
namespace {

template <class T>
using ByPosition = std::array<T, kMaxLength + 1>;

std::size_t vocabulary(const Sentences& sentences) {
  return sentences.words.empty() ? 1 : std::ranges::max(sentences.words) + 1;
}

std::size_t fertility_cell(std::uint32_t word, int fertility) {
  return std::size_t{word} * kFertilities + std::min(fertility, kFertilities - 1);
}

}  // namespace

Sampler::Sampler(Sentences sources, Sentences targets, std::vector<Link> links, float lexical_prior)
    : sources_(std::move(sources)),
      targets_(std::move(targets)),
      links_(std::move(links)),
      lexical_prior_(lexical_prior),
      counts_(vocabulary(targets_)),
      totals_(vocabulary(sources_)),
      inverse_totals_(totals_.size(), 1 / (lexical_prior * counts_.size())) {
  for (std::size_t sentence = 0; sentence < sources_.size(); ++sentence)
    for (auto token = targets_.offsets[sentence]; token < targets_.offsets[sentence + 1]; ++token)
      count(links_[token] ? sources_[sentence][links_[token] - 1] : 0, targets_.words[token], 1);
}

void Sampler::count(std::uint32_t source, std::uint32_t target, int change) {
  counts_[target].add(source, change);
  totals_[source] += change;
  inverse_totals_[source] = 1 / (totals_[source] + lexical_prior_ * counts_.size());
}

Guesses Sampler::sweep(const Parameters& parameters, std::span<const float> draws) {
  const std::vector<float> jumps_reversed(parameters.jumps.rbegin(), parameters.jumps.rend());
  Guesses guesses{std::vector<Link>(links_.size()), std::vector<float>(links_.size())};
  for (std::size_t sentence = 0; sentence < sources_.size(); ++sentence)
    resample(sentence, parameters, jumps_reversed, draws, guesses);
  return guesses;
}

void Sampler::resample(std::size_t sentence, const Parameters& parameters,
                       std::span<const float> jumps_reversed, std::span<const float> draws,
                       Guesses& guesses) {
  const auto target = targets_[sentence];
  const int length = sources_[sentence].size();
  const std::size_t first = targets_.offsets[sentence];
  Link* links = links_.data() + first;

  ByPosition<std::uint32_t> source;
  source[0] = 0;
  std::ranges::copy(sources_[sentence], source.begin() + 1);

  ByPosition<std::uint8_t> fertility{}, next_linked;
  for (int j = target.size() - 1, next = length + 1; j >= 0; --j) {
    counts_[target[j]].prefetch();
    next_linked[j] = next;
    if (links[j]) next = links[j];
    ++fertility[links[j]];
  }
  ByPosition<float> gains, weights;
  const auto set_gain = [&](int i) {
    gains[i] = parameters.fertility_gains[fertility_cell(source[i], fertility[i])];
  };
  for (int i = 0; i <= length; ++i) set_gain(i);
  const auto change_link = [&](std::size_t j, int change) {
    count(source[links[j]], target[j], change);
    fertility[links[j]] += change;
    set_gain(links[j]);
  };

  int previous = 0;
  for (std::size_t j = 0; j < target.size(); ++j) {
    change_link(j, -1);
    const LinkCounts& counts = counts_[target[j]];
    for (int i = 0; i <= length; ++i)
      weights[i] = (counts.of(source[i]) + lexical_prior_) * inverse_totals_[source[i]];

    const float* jump_to = parameters.jumps.data() + kMaxJump - previous;
    const float* jump_from = jumps_reversed.data() + kMaxJump - next_linked[j];
    weights[0] *= parameters.empty_weight * jump_to[next_linked[j]];
    for (int i = 1; i <= length; ++i) weights[i] *= jump_to[i] * jump_from[i] * gains[i];

    float total = 0, most = 0;
    int likeliest = 0;
    for (int i = 0; i <= length; ++i) {
      likeliest = weights[i] > most ? i : likeliest;
      most = std::max(most, weights[i]);
      weights[i] = total += weights[i];
    }
    const float drawn = draws[first + j] * total;
    int link = 0;
    for (int i = 0; i < length; ++i) link += weights[i] <= drawn;

    guesses.links[first + j] = likeliest;
    guesses.probabilities[first + j] = most / total;
    links[j] = link;
    change_link(j, 1);
    if (link) previous = link;
  }
}

Tallies Sampler::tally() const {
  Tallies tallies{std::vector<std::int32_t>(kJumps),
                  std::vector<std::int32_t>(totals_.size() * kFertilities)};
  for (std::size_t sentence = 0; sentence < sources_.size(); ++sentence) {
    const auto source = sources_[sentence];
    ByPosition<std::uint8_t> fertility{};
    int previous = 0;
    for (auto token = targets_.offsets[sentence]; token < targets_.offsets[sentence + 1]; ++token) {
      const int link = links_[token];
      if (!link) continue;
      ++fertility[link];
      ++tallies.jumps[kMaxJump + link - previous];
      previous = link;
    }
    ++tallies.jumps[kMaxJump + source.size() + 1 - previous];
    for (std::size_t i = 0; i < source.size(); ++i)
      ++tallies.fertilities[fertility_cell(source[i], fertility[i + 1])];
  }
  return tallies;
}

}  // namespace lrhiero::sampling
