// What makes two occurrences the same rule, and the word links inside one.
#pragma once

#include "common/hash.hpp"
#include "extraction/sentence_pair.hpp"

namespace lrhiero {

// A hash of both sides, whatever the alignment.
inline Hash rule_key(const SentencePair& sentence, const Rule& rule) {
  Hash key = 0;
  const auto gap = [&](int index) { key = extend(key, join(1, index)); };
  for_each_symbol(
      rule, &Rule::source, [&](int at) { key = extend(key, sentence.source.words[at]); }, gap);
  for_each_symbol(
      rule, &Rule::target, [&](int at) { key = extend(key, join(2, sentence.target.words[at])); },
      gap);
  return key;
}

// Which of the words on one side of the rule stands at a position of the sentence.
inline int word_index(const Rule& rule, Span PhrasePair::* side, int position) {
  int index = position - (rule.*side).start;
  for (const Gap& gap : rule.gaps()) {
    if ((gap.*side).end <= position) index -= (gap.*side).size();
  }
  return index;
}

// The two word indices of a link: the same in every occurrence of a rule that has the link.
using LinkKey = std::uint32_t;

// Calls visit(link key, source word, target word) for each link between the rule's own words.
template <class Visit>
void for_each_link(const SentencePair& sentence, const Rule& rule, Visit visit) {
  const auto visit_links = [&](int source) {
    for (int target : sentence.targets_of(source)) {
      const LinkKey link =
          word_index(rule, &Rule::source, source) << 16 | word_index(rule, &Rule::target, target);
      visit(link, sentence.source.words[source], sentence.target.words[target]);
    }
  };
  for_each_symbol(rule, &Rule::source, visit_links, [](int) {});
}

}  // namespace lrhiero
