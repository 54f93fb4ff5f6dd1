#include "extraction/hiero.hpp"

#include <algorithm>

namespace lrhiero {
namespace {

bool is_in_gnf(const Rule& rule) {
  int first_gap = rule.target.end, words_in_gaps = 0;
  for (const Gap& gap : rule.gaps()) {
    first_gap = std::min<int>(first_gap, gap.target.start);
    words_in_gaps += gap.target.size();
  }
  return first_gap > rule.target.start && first_gap + words_in_gaps == rule.target.end;
}

struct Subtraction {
  const Side& source;
  const Limits& limits;
  bool only_gnf;
  const LabelChart& labels;
  std::vector<Rule> rules = {};

  // Adds the rules that have further gaps from `candidates`, which are sorted by source start.
  void add_gaps(const Rule& rule, int links_left, std::span<const PhrasePair> candidates) {
    if (rule.gap_count == std::min(limits.gaps, kMaxGaps)) return;
    const int length = rule.source_length();
    for (std::size_t index = 0; index < candidates.size(); ++index) {
      const Span gap = candidates[index].source;
      const int symbols_before = length - (rule.source.end - gap.start);
      if (symbols_before >= limits.max_source_length) return;
      if (std::ssize(rules) >= limits.max_rules_per_sentence) return;
      if (rule.gap_count > 0 && !may_follow(rule.gaps().back().source, gap)) continue;
      const int links = links_left - source.links_in(gap);
      const Rule larger = rule.with({candidates[index]});
      if (links == 0 && !may_be_unlexicalised(larger)) continue;
      if (larger.source_length() <= limits.max_source_length && (!only_gnf || is_in_gnf(larger))) {
        rules.push_back(larger);
      }
      add_gaps(larger, links, candidates.subspan(index + 1));
    }
  }

  bool may_follow(Span last, Span gap) const {
    if (gap.start != last.end) return gap.start > last.end;
    return labels.has_label(last) || labels.has_label(gap);
  }

  bool may_be_unlexicalised(const Rule& rule) const {
    const auto is_labelled = [&](const Gap& gap) { return labels.has_label(gap.source); };
    return rule.gap_count > 1 && std::ranges::any_of(rule.gaps(), is_labelled);
  }
};

}  // namespace

bool extract_hiero(const SentencePair& sentence, std::span<const PhrasePair> tight,
                   const Limits& limits, bool only_gnf, const RuleSink& sink,
                   const LabelChart& labels) {
  const auto source_start = [](const PhrasePair& pair) { return pair.source.start; };
  std::vector<PhrasePair> initial, inner;
  std::ranges::copy_if(tight, std::back_inserter(initial),
                       [&](const PhrasePair& pair) { return limits.admits_initial(pair); });
  std::vector<PhrasePair> by_start = initial;
  std::ranges::stable_sort(by_start, {}, source_start);

  Subtraction subtraction{sentence.source, limits, only_gnf, labels};
  int budget = limits.max_rules_per_sentence;
  for (const PhrasePair& pair : initial) {
    inner.clear();
    for (auto other = std::ranges::lower_bound(by_start, pair.source.start, {}, source_start);
         other != by_start.end() && other->source.start < pair.source.end; ++other) {
      if (pair.source.contains(other->source)) inner.push_back(*other);
    }
    subtraction.rules.clear();
    if (limits.admits_terminal(pair)) subtraction.rules.emplace_back(pair);
    subtraction.add_gaps(Rule(pair), sentence.source.links_in(pair.source), inner);
    sink(subtraction.rules);
    if ((budget -= std::ssize(subtraction.rules)) <= 0) return false;
  }
  return true;
}

}  // namespace lrhiero
