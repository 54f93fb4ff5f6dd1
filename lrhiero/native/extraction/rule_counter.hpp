// Sums the fractional counts of rule occurrences into a row for each rule and alignment.
#pragma once

#include "common/flat_map.hpp"
#include "common/hash.hpp"
#include "common/strings.hpp"
#include "extraction/sentence_pair.hpp"

namespace lrhiero {

// Words and labels as a grammar table spells them.
struct Spellings {
  StringsView source, target, labels;
};

inline void add_gap(StringsBuilder& side, std::string_view label, int index) {
  side.add_token("[");
  side.append(label);
  side.append(',');
  side.append_number(index + 1);
  side.append(']');
}

struct RuleCounts {
  // Later stages group by these keys, and so never compare strings.
  std::vector<Hash> source_key, target_key, alignment_key;
  StringsBuilder lhs, source, target, alignment;
  std::vector<double> count;
  std::vector<std::uint32_t> occurrences;
  std::vector<std::uint8_t> gaps, reorders;
  std::vector<float> log_lex_e_given_f, log_lex_f_given_e;
};

class RuleCounter {
 public:
  explicit RuleCounter(const Spellings& spellings) : spellings_(spellings) {}

  void add(const SentencePair& sentence, const Rule& rule, double count);
  // The rules of an initial phrase pair share one count evenly.
  void share(const SentencePair& sentence, std::span<const Rule> rules) {
    for (const Rule& rule : rules) add(sentence, rule, 1.0 / rules.size());
  }

  RuleCounts counts;

 private:
  void describe(const SentencePair& sentence, const Rule& rule);

  Spellings spellings_;
  FlatMap<std::uint32_t> rows_;
  std::vector<int> target_symbol_;  // For each target position, its place in the current rule.
  std::vector<std::pair<int, int>> links_;
};

}  // namespace lrhiero
