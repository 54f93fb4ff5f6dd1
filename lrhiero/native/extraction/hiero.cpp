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
  std::vector<Rule> rules = {};

  // Adds the rules that have further gaps from `candidates`, which are sorted by source start.
  void add_gaps(const Rule& rule, int links_left, std::span<const PhrasePair> candidates) {
    if (rule.gap_count == std::min(limits.gaps, kMaxGaps)) return;
    const int first_start = rule.gap_count == 0 ? 0 : rule.gaps().back().source.end + 1;
    const int length = rule.source_length();
    for (std::size_t index = 0; index < candidates.size(); ++index) {
      const Span gap = candidates[index].source;
      const int symbols_before = length - (rule.source.end - gap.start);
      if (symbols_before >= limits.max_source_length) return;
      if (std::ssize(rules) >= limits.max_rules_per_sentence) return;
      const int links = links_left - source.links_in(gap);
      if (gap.start < first_start || links == 0) continue;
      const Rule larger = rule.with({candidates[index]});
      if (larger.source_length() <= limits.max_source_length && (!only_gnf || is_in_gnf(larger))) {
        rules.push_back(larger);
      }
      add_gaps(larger, links, candidates.subspan(index + 1));
    }
  }
};

}  // namespace

void extract_hiero(const SentencePair& sentence, std::span<const PhrasePair> tight,
                   const Limits& limits, bool only_gnf, const RuleSink& sink) {
  const auto source_start = [](const PhrasePair& pair) { return pair.source.start; };
  std::vector<PhrasePair> initial, inner;
  std::ranges::copy_if(tight, std::back_inserter(initial),
                       [&](const PhrasePair& pair) { return limits.admits_initial(pair); });
  std::vector<PhrasePair> by_start = initial;
  std::ranges::stable_sort(by_start, {}, source_start);

  Subtraction subtraction{sentence.source, limits, only_gnf};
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
    if ((budget -= std::ssize(subtraction.rules)) <= 0) return;
  }
}

}  // namespace lrhiero
