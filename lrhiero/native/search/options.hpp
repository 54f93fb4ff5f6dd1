// Translation options: stored rules with the weights applied, ready for search.
#pragma once

#include "search/arena.hpp"
#include "search/model.hpp"
#include "search/settings.hpp"

namespace lrhiero {

constexpr RuleId kCopyRule = ~RuleId{0};

struct TargetSymbol {
  Symbol symbol;
  LmWord lm_word;
};

struct Option {
  const TargetSymbol* symbols;
  std::uint16_t symbol_count, word_count;
  RuleId rule;
  // All that doesn't depend on context, with the best case of each direction of reordering.
  float score;
  // With the LM score of its words out of context, and with the most that they could get.
  float estimate, bound;
  // What each orientation adds to `score`, to the previous phrase and then to the next.
  std::array<float, 2 * kOrientations> orientation_scores;
  float best_next_orientation;
  std::uint32_t next_orientations_hash;
  std::size_t reordering_row;  // Among the scores of the reordering model, if there is one.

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

class OptionBuilder {
 public:
  OptionBuilder(const Model& model, const Settings& settings, const Weights& weights, LmScorer& lm);

  // The best `limit` of one source side's rules, among those that the decoder can use.
  OptionGroups build(std::span<const RuleId> rules, int gap_count, std::size_t limit);
  OptionGroups build_copy(Symbol word, LmWord lm_word);
  bool can_use(RuleId rule);
  std::size_t options_built() const { return options_built_; }
  // Ends the life of all options.
  void clear();

 private:
  bool can_use(std::span<const Symbol> target) const;
  float stored_score(RuleId rule) const;
  Option make_option(RuleId rule, float score, std::span<const TargetSymbol> target);
  void add_orientations();
  void add_orientations(Option& option, std::size_t row) const;
  OptionGroups group(int gap_count);

  const Model& model_;
  const Settings& settings_;
  const Weights& weights_;
  LmScorer& lm_;
  bool bounds_hold_;
  std::size_t options_built_ = 0;
  Arena<TargetSymbol> symbols_;
  Arena<Option> options_;
  Arena<OptionGroup> groups_;
  std::vector<std::pair<float, RuleId>> ranked_;
  std::vector<Option> chosen_;
  std::vector<Lookup> lookups_;
  std::vector<OptionGroup> new_groups_;
  std::vector<TargetSymbol> target_;
  RuleRecord record_;
};

}  // namespace lrhiero
