#include "search/options.hpp"

#include <cmath>

namespace lrhiero {
namespace {

// A frequent source side has thousands of rules. Only this many times the limit, the best by their
// stored features, go on to get an LM estimate.
constexpr std::size_t kShortlistFactor = 3;
constexpr std::size_t kLookahead = 16;

constexpr auto best_first = [](const Option& option) {
  return std::pair(-option.estimate, option.rule);
};

std::array<std::uint8_t, kMaxGaps> gap_order(const Option& option, int gap_count) {
  std::array<std::uint8_t, kMaxGaps> order{};
  int found = 0;
  unsigned seen = 0;
  for (const auto [symbol, lm_word] : option.target()) {
    if (!is_gap(symbol)) continue;
    if (~symbol >= gap_count || seen >> ~symbol & 1) throw DamagedModel();
    seen |= 1u << ~symbol;
    order[found++] = ~symbol;
  }
  if (found != gap_count) throw DamagedModel();
  return order;
}

}  // namespace

OptionBuilder::OptionBuilder(const Model& model, const Settings& settings,
                             std::span<const float> rule_weights, Features& features)
    : model_(model), settings_(settings), rule_weights_(rule_weights), features_(features) {}

OptionGroups OptionBuilder::build(std::span<const RuleId> rules, int gap_count, std::size_t limit) {
  ranked_.clear();
  for (std::size_t at = 0; at < rules.size() + kLookahead; ++at) {
    if (at < rules.size()) model_.rules.prefetch_features(rules[at]);
    if (at < kLookahead) continue;
    ranked_.emplace_back(-stored_score(rules[at - kLookahead]), rules[at - kLookahead]);
  }
  const std::size_t shortlist = kShortlistFactor * std::min(limit, rules.size());
  chosen_.clear();
  for (auto next = ranked_.begin(); next != ranked_.end() && chosen_.size() < shortlist;) {
    const auto end = next + std::min<std::size_t>(shortlist - chosen_.size(), ranked_.end() - next);
    std::nth_element(next, end, ranked_.end());
    for (auto soon = next; soon != end; ++soon) model_.rules.prefetch_offset(soon->second);
    for (auto soon = next; soon != end; ++soon) model_.rules.prefetch_record(soon->second);
    for (; next != end; ++next) {
      model_.rules.record_of(next->second).read(record_.target);
      if (!can_use(record_.target)) continue;
      target_.clear();
      for (Symbol symbol : record_.target) {
        target_.push_back({symbol, is_gap(symbol)
                                       ? 0
                                       : model_.lm_words[model_.rules.vocabulary.checked(symbol)]});
      }
      chosen_.push_back(make_option(next->second, -next->first, target_));
    }
  }
  if (chosen_.size() > limit) {
    std::ranges::nth_element(chosen_, chosen_.begin() + limit, {}, best_first);
    chosen_.resize(limit);
  }
  return group(gap_count);
}

OptionGroups OptionBuilder::build_given(std::span<const TargetSymbol> words, RuleId kind) {
  chosen_.assign(1, make_option(kind, 0, words));
  return group(0);
}

bool OptionBuilder::can_use(RuleId rule) {
  model_.rules.record_of(rule).read(record_.target);
  return can_use(record_.target);
}

bool OptionBuilder::can_use(std::span<const Symbol> target) const {
  if (target.size() > UINT16_MAX) throw DamagedModel();
  return settings_.decoder != Decoder::kLeftToRight || is_in_gnf(target);
}

void OptionBuilder::clear() {
  symbols_.clear();
  options_.clear();
  groups_.clear();
  features_.forget_options();
  options_built_ = options_kept_ = 0;
}

float OptionBuilder::stored_score(RuleId rule) const {
  const auto features = model_.rules.features_of(rule);
  float score = 0;
  for (std::size_t at = 0; at < model_.rules.features.width; ++at) {
    score += features[at] * rule_weights_[at];
  }
  if (!(std::abs(score) < kMaxRuleScore)) throw DamagedModel();
  return score;
}

Option OptionBuilder::make_option(RuleId rule, float score, std::span<const TargetSymbol> target) {
  Option option{};
  option.symbols = symbols_.copy(target).data();
  option.symbol_count = target.size();
  for (const TargetSymbol& symbol : target) option.word_count += !is_gap(symbol.symbol);
  option.rule = rule;
  option.score = score;
  features_.rate(option);
  ++options_built_;
  return option;
}

OptionGroups OptionBuilder::group(int gap_count) {
  for (Option& option : chosen_) option.number = options_kept_++;
  features_.keep(chosen_);
  std::ranges::sort(chosen_, {}, best_first);

  const std::size_t tried = settings_.beam_search ? chosen_.size() : settings_.queue_diversity;
  new_groups_.clear();
  for (auto first = chosen_.begin(); first != chosen_.end();) {
    const auto order = gap_order(*first, gap_count);
    const auto has_order = [&](const Option& option) {
      return gap_order(option, gap_count) == order;
    };
    const auto end = std::all_of(first, chosen_.end(), has_order)
                         ? chosen_.end()
                         : std::stable_partition(first, chosen_.end(), has_order);
    const auto options = options_.copy({first, end});
    const float bound =
        std::ranges::max(options.first(std::min(tried, options.size())), {}, &Option::bound).bound;
    new_groups_.push_back({options, order, bound});
    first = end;
  }
  return groups_.copy(new_groups_);
}

}  // namespace lrhiero
