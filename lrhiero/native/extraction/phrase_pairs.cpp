#include "extraction/phrase_pairs.hpp"

#include <algorithm>

namespace lrhiero {

// Zhang, Gildea and Chiang (2008): a source span is a phrase exactly when it has as many links as
// the target span that they reach, and prefix sums tell that in constant time.
std::vector<PhrasePair> tight_pairs(const SentencePair& sentence) {
  std::vector<PhrasePair> pairs;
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
  std::ranges::stable_sort(pairs, {}, [](const PhrasePair& pair) { return pair.target.size(); });
  return pairs;
}

Span loosest(const Side& side, Span span) {
  while (span.start > 0 && !side.is_aligned(span.start - 1)) --span.start;
  while (span.end < side.size() && !side.is_aligned(span.end)) ++span.end;
  return span;
}

namespace {

std::vector<Span> extensions(const Side& side, Span core, int max_length) {
  const Span widest = loosest(side, core);
  std::vector<Span> spans;
  for (int start = core.start; start >= widest.start; --start) {
    for (int end = core.end; end <= widest.end && end - start <= max_length; ++end) {
      spans.emplace_back(start, end);
    }
  }
  return spans;
}

}  // namespace

std::vector<PhrasePair> loose_pairs(const SentencePair& sentence, std::span<const PhrasePair> tight,
                                    int max_source_length, std::size_t limit) {
  std::vector<PhrasePair> pairs;
  for (const PhrasePair& core : tight) {
    if (core.source.size() > max_source_length) continue;
    const auto targets = extensions(sentence.target, core.target, sentence.target.size());
    for (Span source : extensions(sentence.source, core.source, max_source_length)) {
      for (Span target : targets) {
        if (pairs.size() == limit) return pairs;
        if (source != core.source || target != core.target) pairs.push_back({source, target});
      }
    }
  }
  return pairs;
}

}  // namespace lrhiero
