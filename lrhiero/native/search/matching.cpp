#include "search/matching.hpp"

#include "search/options.hpp"

namespace lrhiero {
namespace {

// Dead ends cost time too, so they share the limit on matches, at this many to one.
constexpr int kStepsPerMatch = 16;
constexpr Hash kNoWord = hash_text(" ");

// Walks the trie from one start position, as the dotted rules of CKY+ do.
struct TrieWalk {
  const RuleStore& store;
  const MatchLimits& limits;
  // Without it, each node counts as a match, and gets no options.
  const OptionSource* options_at;
  std::vector<Match>& found;
  std::vector<Hash> words = {};
  std::vector<std::vector<LabelledSpan>> labels_from = {};
  int steps_left = 0;
  bool met_limit = false;

  // Returns where each position's finds end.
  std::vector<std::size_t> from_each_position() {
    found.clear();
    std::vector<std::size_t> ends;
    for (int position = 0; position < std::ssize(words) && (options_at || !met_limit); ++position) {
      start_at(position);
      ends.push_back(found.size());
    }
    return ends;
  }

  void start_at(int position) {
    // Half of the limit is kept for the rules that start with a gap.
    const int half = limits.max_gapped_matches * kStepsPerMatch / 2;
    steps_left = half;
    Match match{.groups = {}, .extent = {position, position}, .gaps = {}};
    advance(kRoot, match);
    met_limit |= steps_left <= 0;
    if (position == 0 || limits.max_gaps == 0) return;
    steps_left = half + std::max(0, steps_left);
    match.open_left = true;
    match.gap_count = 1;
    advance(after_gap(kRoot, kPlainLabel), match);
    met_limit |= steps_left <= 0;
  }

  int last_end(const Match& match) const {
    return std::min<int>(words.size(), match.extent.start - match.open_left + limits.max_span);
  }

  // Tries each symbol that could follow the match.
  void advance(Hash node, const Match& match) {
    const int at = match.extent.end;
    if (at >= last_end(match) || match.word_count + match.gap_count >= store.max_source_length) {
      return;
    }
    if (const Hash next = after_word(node, words[at]); store.may_have(next)) {
      Match longer = match;
      ++longer.extent.end;
      ++longer.word_count;
      visit(next, longer);
    }
    if (match.gap_count == limits.max_gaps) return;
    for (const auto& [span, label] : labels_from[at]) {
      const Hash next = after_gap(node, label);
      if (span.end <= last_end(match) && store.may_have(next))
        visit(next, with_gap(match, span.end));
    }
    const Hash next = after_gap(node, kPlainLabel);
    if (node == kRoot || !store.may_have(next)) return;
    Match open = with_gap(match, at);
    open.open_right = true;
    if (limits.trailing_gaps) add_rules(next, open);
    if (open.word_count + open.gap_count < store.max_source_length) close_gap(next, match);
  }

  // Tries each end for the plain gap that follows the match, and that `node` has already.
  void close_gap(Hash node, const Match& match) {
    const int first = match.extent.end + 1;
    const int last = std::min(last_end(match), first + limits.max_inner_gap);
    // Nearly all ends fail on the next word, so those tests wait for memory together.
    for (int end = first; end < last; ++end) store.prefetch_node(after_word(node, words[end]));
    const bool gap_may_follow =
        match.gap_count + 1 < limits.max_gaps && store.may_have(after_gap(node, kPlainLabel));
    for (int end = first; end < last && steps_left > 0; ++end) {
      if (gap_may_follow || !labels_from[end].empty() ||
          store.may_have(after_word(node, words[end]))) {
        advance(node, with_gap(match, end));
      }
    }
  }

  void visit(Hash node, const Match& match) {
    if (match.gap_count > 0 && --steps_left < 0) return;
    add_rules(node, match);
    advance(node, match);
  }

  static Match with_gap(Match match, int end) {
    match.gaps[match.gap_count++] = {match.extent.end, end};
    match.extent.end = end;
    return match;
  }

  void add_rules(Hash node, const Match& match) {
    if (match.word_count == 0 && match.gap_count < 2) return;
    add(node, match);
    const int first =
        match.open_left ? std::max(0, match.extent.end - limits.max_span) : match.extent.start;
    for (int start = first; match.fits_left(start); ++start) {
      for (const auto& [span, label] : labels_from[start]) {
        const Hash labelled = under_label(node, label);
        if (!match.fits_right(span.end) || !store.may_have(labelled)) continue;
        Match closed = match;
        for (int gap = 0; gap < match.gap_count; ++gap) closed.gaps[gap] = match.gap(gap, span);
        closed.extent = span;
        closed.open_left = closed.open_right = false;
        add(labelled, closed);
      }
    }
  }

  void add(Hash node, const Match& match) {
    const OptionGroups groups = options_at ? (*options_at)(node, match.gap_count) : OptionGroups();
    if (options_at && groups.empty()) return;
    found.push_back(match);
    found.back().groups = groups;
    found.back().node = node;
    if (match.gap_count > 0) steps_left -= kStepsPerMatch;
  }
};

}  // namespace

void Matches::find(const RuleStore& store, const Sentence& sentence, const MatchLimits& limits,
                   const OptionSource& options_at, const std::function<bool(Hash)>& is_built,
                   OptionBuilder& builder) {
  matches_.clear();
  TrieWalk walk{store, limits, nullptr, nodes_};
  for (const std::string& word : sentence.words) walk.words.push_back(hash_text(word));
  std::vector<bool> is_in_term(sentence.size());
  for (const auto& [span, target] : sentence.terms) {
    for (int at = span.start; at < span.end; ++at) {
      is_in_term[at] = true;
      walk.words[at] = kNoWord;
    }
    matches_.push_back(
        {.groups = builder.build_given(sentence.symbols(store.vocabulary, target), kGivenRule),
         .extent = span,
         .word_count = std::uint16_t(span.size()),
         .gaps = {}});
  }
  walk.labels_from.resize(sentence.size());
  for (const LabelledSpan& labelled : sentence.labels) {
    walk.labels_from[labelled.span.start].push_back(labelled);
  }

  // Finding a node's rules is a chain of waits for memory, so all new nodes wait together. Only
  // where the limit on matches matters must the walk know at once which nodes have rules.
  std::vector<std::size_t> ends = walk.from_each_position();
  if (walk.met_limit) {
    walk.options_at = &options_at;
    ends = walk.from_each_position();
  }
  std::vector<Lookup> fresh;
  for (const Match& node : nodes_) {
    if (!is_built(node.node)) fresh.push_back({node.node});
  }
  store.prefetch_first_rules(fresh);

  std::size_t next = 0;
  for (int position = 0; position < sentence.size(); ++position) {
    const std::size_t first = matches_.size();
    for (; next < ends[position]; ++next) {
      Match& match = nodes_[next];
      match.groups = options_at(match.node, match.gap_count);
      if (!match.groups.empty()) matches_.push_back(match);
    }
    const Span word(position, position + 1);
    const bool is_matched =
        first < matches_.size() && matches_[first].gap_count == 0 && matches_[first].extent == word;
    if (is_matched || is_in_term[position]) continue;
    const auto has_rule_under = [&](Hash label) {
      const auto rules =
          store.rules_at(under_label(after_word(kRoot, walk.words[position]), label));
      return std::ranges::any_of(rules, [&](RuleId rule) { return builder.can_use(rule); });
    };
    const auto has_rule = [&](const LabelledSpan& labelled) {
      return labelled.span == word && has_rule_under(labelled.label);
    };
    if (has_rule_under(kPlainLabel) || std::ranges::any_of(walk.labels_from[position], has_rule)) {
      continue;
    }
    const TargetSymbol copy{*sentence.symbol(store.vocabulary, sentence.words[position]),
                            sentence.lm_words[position]};
    matches_.push_back({.groups = builder.build_given({&copy, 1}, kCopyRule),
                        .extent = word,
                        .word_count = 1,
                        .gaps = {}});
  }
  assign(std::move(matches_), sentence.size());
}

void Matches::assign(std::vector<Match> matches, int length) {
  matches_ = std::move(matches);
  const auto start = [](const Match& match) { return match.extent.start; };
  if (!std::ranges::is_sorted(matches_, {}, start)) std::ranges::stable_sort(matches_, {}, start);
  firsts_.clear();
  for (int position = 0; position <= length; ++position) {
    firsts_.push_back(std::ranges::lower_bound(matches_, position, {}, start) - matches_.begin());
  }
}

}  // namespace lrhiero
