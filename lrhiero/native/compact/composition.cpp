#include "compact/composition.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "compact/keys.hpp"
#include "compact/rule_text.hpp"
#include "extraction/phrase_pairs.hpp"

namespace lrhiero {
namespace {

constexpr std::size_t kMaxLooseParts = 1000;
constexpr float kImpossible = -INFINITY;

// What the whole rule has inside a part.
Rule inside(const Rule& whole, const PhrasePair& part) {
  Rule rule(part);
  for (const Gap& gap : whole.gaps()) {
    if (part.source.contains(gap.source)) rule.gap_slots[rule.gap_count++] = gap;
  }
  return rule;
}

// The whole rule with a gap in place of a part.
Rule around(const Rule& whole, const PhrasePair& part) {
  Rule rule({whole.source, whole.target});
  for (const Gap& gap : whole.gaps()) {
    if (!part.source.contains(gap.source)) rule.gap_slots[rule.gap_count++] = gap;
  }
  return rule.with({part});
}

// What the whole rule has after a part that it starts with.
Rule after(const Rule& whole, const PhrasePair& part) {
  return inside(whole, {{part.source.end, whole.source.end}, {part.target.end, whole.target.end}});
}

}  // namespace

void Composer::add(std::string_view source, std::string_view target, float log_probability) {
  const Rule rule = read_rule(source, target);
  max_gaps_ = std::max<int>(max_gaps_, rule.gap_count);
  // Rules that differ only in their labels have one key.
  float& best = log_probabilities_.insert(rule_key(symbols_, rule), log_probability).first;
  best = std::max(best, log_probability);
}

float Composer::best_composition(std::string_view source, std::string_view target,
                                 std::string_view alignment, double enough) {
  const Rule whole = read_rule(source, target);
  read_alignment(whole, alignment);
  float best = kImpossible;
  const auto try_part = [&](const PhrasePair& part) {
    const Rule inner = inside(whole, part);
    if (part.source == whole.source || part.source.size() == inner.gap_count) return;
    const bool can_nest = whole.gap_count - inner.gap_count < max_gaps_;
    const bool can_lead = part.source.start == 0 && part.target.start == 0;
    if (!can_nest && !can_lead) return;
    // The other rule can only lower the product, so it is seldom looked up.
    const float first = log_probability(inner);
    if (first <= best) return;
    if (can_nest) best = std::max(best, first + log_probability(around(whole, part)));
    if (can_lead) best = std::max(best, first + log_probability(after(whole, part)));
  };
  const auto suffices = [&](const PhrasePair& part) {
    try_part(part);
    return best > enough;
  };
  const std::vector<PhrasePair> tight = tight_pairs(symbols_);
  if (std::ranges::any_of(tight, suffices)) return best;
  for (const PhrasePair& part : loose_pairs(symbols_, tight, whole.source.size(), kMaxLooseParts)) {
    if (suffices(part)) break;
  }
  return best;
}

Rule Composer::read_rule(std::string_view source, std::string_view target) {
  Rule rule({});
  const auto read = [&](std::string_view text, std::vector<std::int32_t>& words,
                        Span PhrasePair::* side) {
    words.clear();
    read_side(
        text,
        [&](std::string_view word) {
          words.push_back(word_ids_.insert(hash_text(word), word_ids_.size()).first);
        },
        [&](int number) {
          rule.gap_slots.at(number - 1).*side = Span(words.size(), words.size() + 1);
          rule.gap_count = std::max<int>(rule.gap_count, number);
          words.push_back(-1);
        });
    rule.*side = Span(0, words.size());
    return std::span(words);
  };
  symbols_.source.words = read(source, source_words_, &Rule::source);
  symbols_.target.words = read(target, target_words_, &Rule::target);
  return rule;
}

void Composer::read_alignment(const Rule& whole, std::string_view alignment) {
  links_.clear();
  read_links(alignment, [&](int source, int target) { links_.emplace_back(source, target); });
  for (const Gap& gap : whole.gaps()) links_.emplace_back(gap.source.start, gap.target.start);
  std::ranges::sort(links_);

  std::vector<int>& sources = symbols_.source.links_before;
  std::vector<int>& targets = symbols_.target.links_before;
  sources.assign(whole.source.size() + 1, 0);
  targets.assign(whole.target.size() + 1, 0);
  link_targets_.clear();
  for (const auto& [source, target] : links_) {
    ++sources.at(source + 1);
    ++targets.at(target + 1);
    link_targets_.push_back(target);
  }
  std::partial_sum(sources.begin(), sources.end(), sources.begin());
  std::partial_sum(targets.begin(), targets.end(), targets.begin());
  symbols_.link_targets = link_targets_;
}

float Composer::log_probability(const Rule& rule) const {
  const float* found = log_probabilities_.find(rule_key(symbols_, rule));
  return found ? *found : kImpossible;
}

}  // namespace lrhiero
