#include "extraction/labelling.hpp"

namespace lrhiero {
namespace {

bool is_plain(const Rule& rule) {
  return rule.label == 0 && std::ranges::none_of(rule.gaps(), &Gap::label);
}

}  // namespace

void Labelling::operator()(std::span<const Rule> plain_rules) {
  if (!chart_.is_parsed()) return sink_(plain_rules);
  rules_.clear();
  for (const Rule& plain : plain_rules) {
    if (std::ssize(rules_) >= budget_) break;
    const std::size_t first = rules_.size();
    add_labellings(plain, 0);
    const bool is_there = rules_.size() > first && is_plain(rules_[first]);
    if (!is_there && backs_off(plain)) rules_.push_back(plain);
  }
  budget_ -= std::ssize(rules_);
  sink_(rules_);
}

// The slots are the gaps, and then the left-hand side.
void Labelling::add_labellings(Rule rule, int slot) {
  if (slot == rule.gap_count + policy_.labels_left_side) return rules_.push_back(rule);
  const bool is_gap = slot < rule.gap_count;
  const auto labels = chart_.at(is_gap ? rule.gap_slots[slot].source : rule.source);
  if (labels.empty() && !policy_.strict) add_labellings(rule, slot + 1);
  for (Label label : labels) {
    (is_gap ? rule.gap_slots[slot].label : rule.label) = label;
    add_labellings(rule, slot + 1);
  }
}

bool Labelling::backs_off(const Rule& plain) const {
  if (plain.gap_count > policy_.max_backoff_gaps) return false;
  int links = source_.links_in(plain.source), last_end = -1;
  for (const Gap& gap : plain.gaps()) {
    if (gap.source.start == last_end) return false;
    links -= source_.links_in(gap.source);
    last_end = gap.source.end;
  }
  return links > 0 && plain.source_length() <= policy_.max_backoff_length;
}

}  // namespace lrhiero
