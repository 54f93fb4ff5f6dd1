// Making the options of a source side from its stored rules.
#pragma once

#include "search/arena.hpp"
#include "search/features.hpp"

namespace lrhiero {

class OptionBuilder {
 public:
  OptionBuilder(const Model& model, const Settings& settings, std::span<const float> rule_weights,
                Features& features);

  // The best `limit` of one source side's rules, among those that the decoder can use.
  OptionGroups build(std::span<const RuleId> rules, int gap_count, std::size_t limit);
  OptionGroups build_given(std::span<const TargetSymbol> words, RuleId kind);
  bool can_use(RuleId rule);
  std::size_t options_built() const { return options_built_; }
  // Ends the life of all options.
  void clear();

 private:
  bool can_use(std::span<const Symbol> target) const;
  float stored_score(RuleId rule) const;
  Option make_option(RuleId rule, float score, std::span<const TargetSymbol> target);
  OptionGroups group(int gap_count);

  const Model& model_;
  const Settings& settings_;
  std::span<const float> rule_weights_;
  Features& features_;
  std::size_t options_built_ = 0;
  std::uint32_t options_kept_ = 0;
  Arena<TargetSymbol> symbols_;
  Arena<Option> options_;
  Arena<OptionGroup> groups_;
  std::vector<std::pair<float, RuleId>> ranked_;
  std::vector<Option> chosen_;
  std::vector<OptionGroup> new_groups_;
  std::vector<TargetSymbol> target_;
  RuleRecord record_;
};

}  // namespace lrhiero
