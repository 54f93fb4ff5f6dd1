// The gaps of a GNF rule tile the end of its target side. So a phrase pair has the tilings of its
// largest right sub-phrase (LRS), and those that start further left. The chart holds tilings
// rather than rules: one with no word of its own is no rule of the pair that it fills, but it is
// a rule of every larger pair, and Algorithm 2 as printed loses those.
#include "extraction/gnf.hpp"

#include <algorithm>

#include "extraction/phrase_pairs.hpp"

namespace lrhiero {
namespace {

// What a tiling adds to the site of a rule: all but its outermost edges on the source side, which
// count only where words lie beyond them.
struct Outline {
  Span extent;
  int leftmost = 0, rightmost = 0;  // Gaps, counted from the end of the target side.
  Hash inner_edges = 0;

  Outline with(Span gap, int rank) const {
    Outline wider = *this;
    int start = gap.start, end = gap.end, start_rank = rank, end_rank = rank;
    if (start < extent.start) {
      start = std::exchange(wider.extent.start, start);
      std::swap(wider.leftmost, start_rank);
    }
    if (end > extent.end) {
      end = std::exchange(wider.extent.end, end);
      std::swap(wider.rightmost, end_rank);
    }
    wider.inner_edges += extend(0, join(start_rank, start)) + extend(1, join(end_rank, end));
    return wider;
  }

  Hash site(Span source, Span target_words) const {
    const Span left = source.start < extent.start ? Span(source.start, extent.start) : Span();
    const Span right = extent.end < source.end ? Span(extent.end, source.end) : Span();
    const Hash own = inner_edges + join(Span(leftmost, rightmost).key(), target_words.key());
    return extend(own, join(left.key(), right.key()));
  }
};

struct ChartGap : Gap {
  // Its source edges, or -1 for each that no smaller gap with the same beginning would draw in.
  // Where a pair ends at such an edge, a smaller pair has given the same rule.
  Span slack;
};

// A gap, then the tiling that follows it on the target side. Gaps don't touch on the source side.
struct Tiling {
  Gap first;
  int rest;  // An index into the chart's tilings, or -1.
  int gap_count;
  int symbols_saved;  // By how much the gaps shorten a source side.
  Outline outline;
  Span slack;     // Of its last gap.
  int next = -1;  // In its list.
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
      : target_(sentence.target),
        limits_(limits),
        max_gaps_(std::min(limits.gaps, (limits.max_source_length + 1) / 2)),
        gaps_ending_at_(sentence.target.size() + 1),
        columns_(sentence.target.size() + 1) {
    // Pairs that start at one target word are nested, so the last one is the largest so far.
    std::vector<Span> smaller(sentence.target.size(), Span(-1, -1));
    for (const PhrasePair& pair : tight) {
      const Span inner = std::exchange(smaller[pair.target.start], pair.source);
      const Span slack(inner.end == pair.source.end ? pair.source.start : -1,
                       inner.start == pair.source.start ? pair.source.end : -1);
      // A gap swallows the unaligned target words to its right.
      const Span target(pair.target.start, loosest(sentence.target, pair.target).end);
      auto& gaps = gaps_ending_at_[target.end];
      gaps.reserve(16);
      gaps.push_back({{{pair.source, target}}, slack});
    }
    tilings_.reserve(4 * tight.size());
  }

  // Those that make rules of the pair. Pairs must come from short to long.
  std::span<const int> tilings_of(const PhrasePair& pair) {
    const int end = loosest(target_, pair.target).end;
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
    return live;
  }

  const Tiling& operator[](int tiling) const { return tilings_[tiling]; }

  Rule substitute(const PhrasePair& pair, int tiling) const {
    Rule rule(pair);
    for (; tiling >= 0; tiling = tilings_[tiling].rest) rule.add(tilings_[tiling].first);
    return rule;
  }

  bool is_full() const { return std::ssize(tilings_) >= limits_.max_rules_per_sentence; }

 private:
  void prepend_gaps(Column& column, int end, int rest) {
    const int gap_count = rest < 0 ? 1 : tilings_[rest].gap_count + 1;
    if (gap_count > max_gaps_) return;
    const int saved = rest < 0 ? 0 : tilings_[rest].symbols_saved;
    for (const ChartGap& gap : gaps_ending_at_[end]) {
      if (rest >= 0 && is_full()) return;
      if (touches(gap, rest)) continue;
      auto& [first, last] = column.by_start[gap.target.start];
      (last < 0 ? first : tilings_[last].next) = std::ssize(tilings_);
      last = std::ssize(tilings_);
      const Outline outline =
          rest < 0 ? Outline{gap.source} : tilings_[rest].outline.with(gap.source, gap_count - 1);
      tilings_.push_back({gap, rest, gap_count, saved + gap.source.size() - 1, outline,
                          rest < 0 ? gap.slack : tilings_[rest].slack});
    }
  }

  bool touches(const Gap& gap, int tiling) const {
    for (; tiling >= 0; tiling = tilings_[tiling].rest) {
      if (gap.source.touches(tilings_[tiling].first.source)) return true;
    }
    return false;
  }

  const Side& target_;
  const Limits& limits_;
  int max_gaps_;
  std::vector<std::vector<ChartGap>> gaps_ending_at_;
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
    for (int tiling : chart.tilings_of(pair)) rules.push_back(chart.substitute(pair, tiling));
    sink(rules);
    if ((budget -= std::ssize(rules)) <= 0) return false;
  }
  return !chart.is_full();
}

bool extract_gnf(const SentencePair& sentence, std::span<const PhrasePair> tight,
                 const Limits& limits, Sites& sites) {
  Chart chart(sentence, tight, limits);
  std::vector<std::pair<Hash, int>> keyed;
  int budget = limits.max_rules_per_sentence;
  for (const PhrasePair& pair : tight) {
    if (!limits.admits_initial(pair)) continue;
    const auto tilings = chart.tilings_of(pair);
    const bool is_rule = limits.admits_terminal(pair);
    sites.begin_pair([&](int gaps) {
      if (gaps >= limits.gaps) return is_rule + std::ssize(tilings);
      return is_rule + std::ranges::count_if(
                           tilings, [&](int each) { return chart[each].gap_count <= gaps; });
    });
    if (is_rule) sites.add_new(Rule(pair));
    // In a loop of their own, the keys don't wait for each other.
    keyed.clear();
    for (int number : tilings) {
      const Tiling& tiling = chart[number];
      const bool repeats =
          (tiling.slack.start == pair.source.start) | (tiling.slack.end == pair.source.end);
      if (repeats && !sites.with_counts) continue;
      const Span words(pair.target.start, tiling.first.target.start);
      keyed.emplace_back(tiling.outline.site(pair.source, words), number);
    }
    for (const auto& [key, tiling] : keyed) {
      sites.add(key, [&, tiling = tiling] { return chart.substitute(pair, tiling); });
    }
    if ((budget -= is_rule + std::ssize(tilings)) <= 0) return false;
  }
  return !chart.is_full();
}

}  // namespace lrhiero
