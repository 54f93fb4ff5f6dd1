// Translation options: stored rules with the weights applied, ready for search.
#pragma once

#include "search/model.hpp"

namespace lrhiero {

// For a word without a rule, and for the words of a term or a prefix.
constexpr RuleId kCopyRule = ~RuleId{0}, kGivenRule = kCopyRule - 1;
constexpr float kMaxRuleScore = 1e20f;  // Sums of such scores stay finite.

struct Option {
  const TargetSymbol* symbols;
  std::uint16_t symbol_count, word_count;
  RuleId rule;
  // Counts the options that are alive, so that a feature can keep an array of its own about them.
  std::uint32_t number;
  // All that doesn't depend on context.
  float score;
  // With a guess at what does, and with the most that it could give.
  float estimate, bound;

  bool is_stored() const { return rule < kGivenRule; }
  std::span<const TargetSymbol> target() const { return {symbols, symbol_count}; }
  // Of a rule in GNF.
  std::span<const TargetSymbol> words() const { return {symbols, word_count}; }
};

// The options of one source side that put its gaps in one order, best estimate first.
struct OptionGroup {
  std::span<const Option> options;
  std::array<std::uint8_t, kMaxGaps> gap_order;  // Source places, in target order.
  float bound;                                   // Over the options that a new cube tries.
};

using OptionGroups = std::span<const OptionGroup>;

}  // namespace lrhiero
