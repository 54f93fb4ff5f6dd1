#include "extraction/phrase_pairs.hpp"

#include <algorithm>
#include <numeric>

namespace lrhiero {
namespace {

// A counting sort, which is stable.
std::vector<PhrasePair> by_target_length(std::span<const PhrasePair> pairs, int longest) {
  std::vector<int> shorter(longest + 2);
  for (const PhrasePair& pair : pairs) ++shorter[pair.target.size() + 1];
  std::partial_sum(shorter.begin(), shorter.end(), shorter.begin());
  std::vector<PhrasePair> sorted(pairs.size());
  for (const PhrasePair& pair : pairs) sorted[shorter[pair.target.size()]++] = pair;
  return sorted;
}

void find_extensions(const Side& side, Span core, int max_length, std::vector<Span>& spans) {
  const Span widest = loosest(side, core);
  spans.clear();
  for (int start = core.start; start >= widest.start; --start) {
    for (int end = core.end; end <= widest.end && end - start <= max_length; ++end) {
      spans.emplace_back(start, end);
    }
  }
}

}  // namespace

// Zhang, Gildea and Chiang (2008): a source span is a phrase exactly when it has as many links as
// the target span that they reach, and prefix sums tell that in constant time.
std::vector<PhrasePair> tight_pairs(const SentencePair& sentence) {
  std::vector<PhrasePair> pairs;
  pairs.reserve(8 * sentence.source.size());
  for (int start = 0; start < sentence.source.size(); ++start) {
    if (!sentence.source.is_aligned(start)) continue;
    Span target(sentence.target.size(), 0);
    for (int last = start; last < sentence.source.size(); ++last) {
      const auto links = sentence.targets_of(last);
      if (links.empty()) continue;
      target = {std::min(target.start, links.front()), std::max<int>(target.end, links.back() + 1)};
      const Span source(start, last + 1);
      if (sentence.source.links_in(source) == sentence.target.links_in(target)) {
        pairs.push_back({source, target});
      }
    }
  }
  return by_target_length(pairs, sentence.target.size());
}

Span loosest(const Side& side, Span span) {
  while (span.start > 0 && !side.is_aligned(span.start - 1)) --span.start;
  while (span.end < side.size() && !side.is_aligned(span.end)) ++span.end;
  return span;
}

std::vector<PhrasePair> loose_pairs(const SentencePair& sentence, std::span<const PhrasePair> tight,
                                    int max_source_length, std::size_t limit) {
  std::vector<PhrasePair> pairs;
  std::vector<Span> sources, targets;
  for (const PhrasePair& core : tight) {
    if (core.source.size() > max_source_length) continue;
    if (loosest(sentence.source, core.source) == core.source &&
        loosest(sentence.target, core.target) == core.target)
      continue;
    find_extensions(sentence.source, core.source, max_source_length, sources);
    find_extensions(sentence.target, core.target, sentence.target.size(), targets);
    for (Span source : sources) {
      for (Span target : targets) {
        if (pairs.size() == limit) return pairs;
        if (source != core.source || target != core.target) pairs.push_back({source, target});
      }
    }
  }
  return pairs;
}

}  // namespace lrhiero
