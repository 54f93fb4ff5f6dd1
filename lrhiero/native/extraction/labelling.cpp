#include "extraction/labelling.hpp"

#include <algorithm>

namespace lrhiero {

void Labelling::operator()(std::span<const Rule> plain_rules) {
  if (!chart_.is_parsed()) return sink_(plain_rules);
  rules_.clear();
  for (const Rule& plain : plain_rules) {
    if (std::ssize(rules_) >= budget_) break;
    if (plain.source_length() - plain.gap_count <= policy_.max_labelled_words) {
      add_labellings(plain, 0);
    }
    if (stays_plain(plain)) rules_.push_back(plain);
  }
  budget_ -= std::ssize(rules_);
  sink_(rules_);
}

// The slots are the gaps, and then the left-hand side.
void Labelling::add_labellings(Rule rule, int slot) {
  if (slot == rule.gap_count + policy_.labels_left_side) {
    if (rule.label || std::ranges::any_of(rule.gaps(), &Gap::label)) rules_.push_back(rule);
    return;
  }
  const bool is_gap = slot < rule.gap_count;
  const auto labels = chart_.at(is_gap ? rule.gap_slots[slot].source : rule.source);
  if (labels.empty() && !policy_.strict) add_labellings(rule, slot + 1);
  for (Label label : labels) {
    (is_gap ? rule.gap_slots[slot].label : rule.label) = label;
    add_labellings(rule, slot + 1);
  }
}

// Whether the rule stands with X throughout: as a back-off, or since it has no label to take.
bool Labelling::stays_plain(const Rule& plain) const {
  if (policy_.plain_gaps) return false;
  if (plain.gap_count == 0 && plain.source.size() <= policy_.max_backoff_length) return true;
  if (policy_.labels_left_side && (policy_.strict || chart_.has_label(plain.source))) return false;
  return std::ranges::none_of(
      plain.gaps(), [&](const Gap& gap) { return policy_.strict || chart_.has_label(gap.source); });
}

}  // namespace lrhiero
