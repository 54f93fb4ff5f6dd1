#include "search/options.hpp"

#include <bit>
#include <cmath>

#include "search/fragment.hpp"

namespace lrhiero {
namespace {

// A frequent source side has thousands of rules. Only this many times the limit, the best by their
// stored features, go on to get an LM estimate.
constexpr std::size_t kShortlistFactor = 3;
constexpr std::size_t kLookahead = 16;
constexpr float kNoBound = 1e30f;
constexpr float kMaxRuleScore = 1e20f;  // Sums of such scores stay finite.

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

OptionBuilder::OptionBuilder(const Model& model, const Settings& settings, const Weights& weights,
                             LmScorer& lm)
    : model_(model), settings_(settings), weights_(weights), lm_(lm) {
  // A bound leaves out log probabilities, which is safe only while they can't raise a score.
  bounds_hold_ = weights[kLm] >= 0 && weights[kClassLm] >= 0;
  if (settings.orientations == Orientations::kNguyenVogel) {
    for (int feature = kPrevious; feature < kClassLm; ++feature) {
      bounds_hold_ &= weights[feature] >= 0;
    }
  }
}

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
  const auto best_first = [](const Option& option) {
    return std::pair(-option.estimate, option.rule);
  };
  if (chosen_.size() > limit) {
    std::ranges::nth_element(chosen_, chosen_.begin() + limit, {}, best_first);
    chosen_.resize(limit);
  }
  if (settings_.orientations != Orientations::kNone) add_orientations();
  std::ranges::sort(chosen_, {}, best_first);
  return group(gap_count);
}

OptionGroups OptionBuilder::build_copy(Symbol word, LmWord lm_word) {
  const TargetSymbol target{word, lm_word};
  chosen_.assign(1, make_option(kCopyRule, weights_[kUnknown], {&target, 1}));
  if (settings_.orientations != Orientations::kNone) {
    add_orientations(chosen_[0], model_.reordering->row_of_unseen_pair());
  }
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
  options_built_ = 0;
}

float OptionBuilder::stored_score(RuleId rule) const {
  const auto features = model_.rules.features_of(rule);
  float score = 0;
  for (std::size_t at = 0; at < model_.rules.features.width; ++at) {
    score += features[at] * weights_.of_rule[at];
  }
  if (!(std::abs(score) < kMaxRuleScore)) throw DamagedModel();
  return score;
}

Option OptionBuilder::make_option(RuleId rule, float score, std::span<const TargetSymbol> target) {
  // Estimates belong to the model and not to a sentence, so they don't count as queries.
  const std::uint64_t queries = lm_.queries;
  Fragment run;
  int words = 0;
  for (const auto [symbol, lm_word] : target) {
    if (is_gap(symbol)) {
      run = {.score = run.score, .left_score = run.left_score};
    } else {
      run.append(lm_, lm_word);
      ++words;
    }
  }
  lm_.queries = queries;
  // Fragment follows the context of words alone, so a class model makes no word's score final.
  const float open_score = model_.language_models.classes ? run.score : run.left_score;

  Option option{};
  option.symbols = symbols_.copy(target).data();
  option.symbol_count = target.size();
  option.word_count = words;
  option.rule = rule;
  option.score = score + weights_[kRules] + weights_[kWords] * words;
  option.estimate = option.score + run.score;
  option.bound =
      bounds_hold_ ? option.estimate - (1 - settings_.lazy_cubes) * open_score : kNoBound;
  ++options_built_;
  return option;
}

void OptionBuilder::add_orientations() {
  const ReorderingStore& reordering = *model_.reordering;
  lookups_.clear();
  for (const Option& option : chosen_) {
    model_.rules.record_of(option.rule).read(record_);
    lookups_.push_back({reordering.key_of(record_, model_.rules.vocabulary)});
  }
  find_sorted(reordering.keys, lookups_);
  for (Lookup found : lookups_)
    __builtin_prefetch(reordering.scores.address(reordering.row_of(found)));
  for (std::size_t at = 0; at < chosen_.size(); ++at) {
    add_orientations(chosen_[at], reordering.row_of(lookups_[at]));
  }
}

void OptionBuilder::add_orientations(Option& option, std::size_t row) const {
  option.reordering_row = row;
  const ScoreTable::Row scores = model_.reordering->scores[row];
  for (int first : {0, kOrientations}) {
    const auto direction = std::span(option.orientation_scores).subspan(first, kOrientations);
    for (int at = 0; at < kOrientations; ++at) {
      direction[at] = weights_[kPrevious + first + at] * scores[first + at];
      if (!(std::abs(direction[at]) < kMaxRuleScore)) throw DamagedModel();
    }
    // Charging the best case at once ranks options better. Nguyen and Vogel charge nothing early.
    const float best =
        settings_.orientations == Orientations::kNguyenVogel ? 0 : std::ranges::max(direction);
    Hash hash = std::bit_cast<std::uint32_t>(best);
    for (float& score : direction) hash = extend(hash, std::bit_cast<std::uint32_t>(score -= best));
    option.score += best;
    option.estimate += best;
    option.bound += best;
    option.best_next_orientation = best;
    option.next_orientations_hash = hash;
  }
}

OptionGroups OptionBuilder::group(int gap_count) {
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
