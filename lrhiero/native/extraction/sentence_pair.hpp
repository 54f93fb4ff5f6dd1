// A word-aligned sentence pair, and the phrase pairs and rules that are cut from it.
#pragma once

#include <algorithm>
#include <array>
#include <functional>
#include <span>
#include <vector>

#include "common/span.hpp"

namespace lrhiero {

struct Side {
  std::span<const std::int32_t> words;
  // Each word's factor in the log lexical weight. A word's links never leave a rule that holds
  // it, so the factor is the same in all of them.
  std::span<const float> lexical_weights;
  // links_before[i] counts the links of the words before position i.
  std::vector<int> links_before;

  int size() const { return std::ssize(words); }
  int links_in(Span span) const { return links_before[span.end] - links_before[span.start]; }
  bool is_aligned(int position) const { return links_in({position, position + 1}) > 0; }
};

struct SentencePair {
  Side source, target;
  // The target end of each link, sorted by source and then target position.
  std::span<const std::int16_t> link_targets;

  std::span<const std::int16_t> targets_of(int source_position) const {
    return link_targets.subspan(source.links_before[source_position],
                                source.links_in({source_position, source_position + 1}));
  }
};

struct PhrasePair {
  Span source, target;
};

// An index into a list of label names that starts with "X".
using Label = std::uint16_t;

struct Gap : PhrasePair {
  Label label = 0;
};

// One occurrence of a rule: a phrase pair less its gaps.
struct Rule : PhrasePair {
  Label label = 0;
  std::uint8_t gap_count = 0;
  std::array<Gap, kMaxGaps> gap_slots;

  explicit Rule(const PhrasePair& pair) : PhrasePair(pair) {}

  // In source order.
  std::span<const Gap> gaps() const { return {gap_slots.data(), gap_count}; }

  void add(const Gap& gap) {
    int at = gap_count++;
    for (; at > 0 && gap_slots[at - 1].source.start > gap.source.start; --at) {
      gap_slots[at] = gap_slots[at - 1];
    }
    gap_slots[at] = gap;
  }

  Rule with(const Gap& gap) const {
    Rule larger = *this;
    larger.add(gap);
    return larger;
  }

  int source_length() const {
    int length = source.size();
    for (const Gap& gap : gaps()) length -= gap.source.size() - 1;
    return length;
  }
};

// Calls words(span) for each run of words and gap(index in source order) for each gap, in the order
// of one side of the rule.
template <class VisitWords, class VisitGap>
[[gnu::always_inline]] inline void for_each_part(const Rule& rule, Span PhrasePair::* side,
                                                 VisitWords words, VisitGap gap) {
  std::array<std::uint8_t, kMaxGaps> order;
  for (int index = 0; index < rule.gap_count; ++index) {
    int place = index;
    if (side != &Rule::source) {
      place = std::ranges::count_if(rule.gaps(), [&](const Gap& other) {
        return (other.*side).start < (rule.gap_slots[index].*side).start;
      });
    }
    order[place] = index;
  }
  int position = (rule.*side).start;
  for (int place = 0; place < rule.gap_count; ++place) {
    const Span span = rule.gap_slots[order[place]].*side;
    if (position < span.start) words(Span(position, span.start));
    gap(order[place]);
    position = span.end;
  }
  if (position < (rule.*side).end) words(Span(position, (rule.*side).end));
}

// The same, with word(position) for each word.
template <class VisitWord, class VisitGap>
void for_each_symbol(const Rule& rule, Span PhrasePair::* side, VisitWord word, VisitGap gap) {
  const auto words = [&](Span run) {
    for (int position = run.start; position < run.end; ++position) word(position);
  };
  for_each_part(rule, side, words, gap);
}

// The fields of GrammarSettings.
struct Limits {
  int gaps, max_initial_length, max_source_length, max_terminal_length, max_rules_per_sentence;
  bool loose_terminals;

  bool admits_initial(const PhrasePair& pair) const {
    return pair.source.size() <= max_initial_length && pair.target.size() <= max_initial_length;
  }
  bool admits_terminal(const PhrasePair& pair) const {
    return pair.source.size() <= std::min(max_terminal_length, max_source_length);
  }
};

// Takes all rules of one initial phrase pair, which share one count.
using RuleSink = std::function<void(std::span<const Rule>)>;

}  // namespace lrhiero
