// A batch of the bitext, as Python holds it.
#pragma once

#include <numeric>
#include <optional>

#include "common/arrays.hpp"
#include "extraction/label_chart.hpp"

namespace lrhiero {

struct Batch {
  Ragged<std::int32_t> source, target;
  Ragged<float> source_weights, target_weights;
  Ragged<std::int16_t> link_sources, link_targets;

  std::size_t size() const { return source.first.size() - 1; }

  SentencePair operator[](std::size_t index) const {
    return {side(row(source, index), row(source_weights, index), row(link_sources, index)),
            side(row(target, index), row(target_weights, index), row(link_targets, index)),
            row(link_targets, index)};
  }

 private:
  static Side side(std::span<const std::int32_t> words, std::span<const float> weights,
                   std::span<const std::int16_t> link_ends) {
    std::vector<int> links_before(words.size() + 1);
    for (int position : link_ends) ++links_before[position + 1];
    std::partial_sum(links_before.begin(), links_before.end(), links_before.begin());
    return {words, weights, std::move(links_before)};
  }
};

struct Phrases {
  std::span<const PhrasePair> tight, loose;
};

// The phrase pairs of a batch: four positions a pair, and a row a sentence.
struct BatchPhrases {
  Ragged<std::int16_t> tight, loose;

  Phrases operator[](std::size_t index) const { return {pairs(tight, index), pairs(loose, index)}; }

  static std::span<const PhrasePair> pairs(const Ragged<std::int16_t>& column, std::size_t index) {
    static_assert(sizeof(PhrasePair) == 4 * sizeof(std::int16_t));
    const auto positions = row(column, index);
    return {reinterpret_cast<const PhrasePair*>(positions.data()), positions.size() / 4};
  }
};

// Three numbers a span (start, end and label), and a row a sentence.
using BatchLabels = std::optional<Ragged<std::int16_t>>;
using Parse = std::span<const LabelledSpan>;

inline Parse parse_at(const BatchLabels& labels, std::size_t index) {
  static_assert(sizeof(LabelledSpan) == 3 * sizeof(std::int16_t));
  if (!labels) return {};
  const auto numbers = row(*labels, index);
  return {reinterpret_cast<const LabelledSpan*>(numbers.data()), numbers.size() / 3};
}

}  // namespace lrhiero
