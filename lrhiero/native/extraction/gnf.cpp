// The gaps of a GNF rule tile the end of its target side. So a phrase pair has the tilings of its
// largest right sub-phrase (LRS), and those that start further left. The chart holds tilings
// rather than rules: one with no word of its own is no rule of the pair that it fills, but it is
// a rule of every larger pair, and Algorithm 2 as printed loses those.
#include "extraction/gnf.hpp"

#include <algorithm>

#include "extraction/phrase_pairs.hpp"

namespace lrhiero {
namespace {

// A gap, then the tiling that follows it on the target side. Gaps don't touch on the source side.
struct Tiling {
  Gap first;
  int rest;  // An index into the chart's tilings, or -1.
  int gap_count;
  int symbols_saved;  // By how much the gaps shorten a source side.
  int next = -1;      // In its list.
};

// Tilings in the order of their making, chained, since a vector for each would cost more than they.
struct TilingList {
  int first = -1, last = -1;
};

// The items of all phrase pairs whose target sides end at one position.
struct Column {
  std::vector<int> of_largest_pair;  // The tilings that are rules of the LRS.
  std::vector<TilingList> by_start;
  int start = -1;  // Of the LRS.
};

class Chart {
 public:
  Chart(const SentencePair& sentence, std::span<const PhrasePair> tight, const Limits& limits)
      : limits_(limits),
        max_gaps_(std::min(limits.gaps, (limits.max_source_length + 1) / 2)),
        gaps_ending_at_(sentence.target.size() + 1),
        columns_(sentence.target.size() + 1) {
    for (const PhrasePair& pair : tight) {
      // A gap swallows the unaligned target words to its right.
      const Span target(pair.target.start, loosest(sentence.target, pair.target).end);
      auto& gaps = gaps_ending_at_[target.end];
      gaps.reserve(16);
      gaps.push_back({{pair.source, target}});
    }
    tilings_.reserve(4 * tight.size());
  }

  // `end` is that of the pair's target side as a gap. Pairs must come from short to long.
  void add_rules(const PhrasePair& pair, int end, std::vector<Rule>& rules) {
    Column& column = columns_[end];
    if (column.start < 0) {
      column.start = end - 1;
      column.by_start.resize(end);
      column.of_largest_pair.reserve(32);
      prepend_gaps(column, end, -1);
    }
    auto& live = column.of_largest_pair;
    for (int start = column.start; start > pair.target.start; --start) {
      for (int tiling = column.by_start[start].first; tiling >= 0; tiling = tilings_[tiling].next) {
        live.push_back(tiling);
        prepend_gaps(column, start, tiling);
      }
    }
    column.start = pair.target.start;
    // A tiling that leaves this source side too long does the same to every larger one.
    std::erase_if(live, [&](int tiling) {
      return pair.source.size() - tilings_[tiling].symbols_saved > limits_.max_source_length;
    });
    for (int tiling : live) substitute(rules.emplace_back(pair), tiling);
  }

  bool is_full() const { return std::ssize(tilings_) >= limits_.max_rules_per_sentence; }

 private:
  void prepend_gaps(Column& column, int end, int rest) {
    const int gap_count = rest < 0 ? 1 : tilings_[rest].gap_count + 1;
    if (gap_count > max_gaps_) return;
    const int saved = rest < 0 ? 0 : tilings_[rest].symbols_saved;
    for (const Gap& gap : gaps_ending_at_[end]) {
      if (rest >= 0 && is_full()) return;
      if (touches(gap, rest)) continue;
      auto& [first, last] = column.by_start[gap.target.start];
      (last < 0 ? first : tilings_[last].next) = std::ssize(tilings_);
      last = std::ssize(tilings_);
      tilings_.push_back({gap, rest, gap_count, saved + gap.source.size() - 1});
    }
  }

  bool touches(const Gap& gap, int tiling) const {
    for (; tiling >= 0; tiling = tilings_[tiling].rest) {
      if (gap.source.touches(tilings_[tiling].first.source)) return true;
    }
    return false;
  }

  void substitute(Rule& rule, int tiling) const {
    for (; tiling >= 0; tiling = tilings_[tiling].rest) rule.add(tilings_[tiling].first);
  }

  const Limits& limits_;
  int max_gaps_;
  std::vector<std::vector<Gap>> gaps_ending_at_;
  std::vector<Column> columns_;
  std::vector<Tiling> tilings_;
};

}  // namespace

bool extract_gnf(const SentencePair& sentence, std::span<const PhrasePair> tight,
                 const Limits& limits, const RuleSink& sink) {
  Chart chart(sentence, tight, limits);
  std::vector<Rule> rules;
  rules.reserve(64);
  int budget = limits.max_rules_per_sentence;
  for (const PhrasePair& pair : tight) {
    if (!limits.admits_initial(pair)) continue;
    rules.clear();
    if (limits.admits_terminal(pair)) rules.emplace_back(pair);
    chart.add_rules(pair, loosest(sentence.target, pair.target).end, rules);
    sink(rules);
    if ((budget -= std::ssize(rules)) <= 0) return false;
  }
  return !chart.is_full();
}

}  // namespace lrhiero
