// Sums the fractional counts of rule occurrences into rows, each of one rule and alignment.
#pragma once

#include <string>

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
  // One side of a sentence, such that a run of words costs the same whatever its length.
  struct Runs {
    std::span<const std::int32_t> words;
    std::string text;
    std::vector<std::size_t> starts{0};
    std::vector<double> weight_before{0};
    std::vector<int> link_words;  // The position of each link, if they are sorted by this side.

    void prepare(const Side& side, StringsView spellings);
    std::string_view spelling(Span run) const {
      return {text.data() + starts[run.start], text.data() + starts[run.end] - 1};
    }
    double weight(Span run) const { return weight_before[run.end] - weight_before[run.start]; }
  };

  void spell(const SentencePair& sentence, const Rule& rule);

  Spellings spellings_;
  // Only recent rules are merged here, in a table that fits the cache. Scoring merges the rest.
  struct Recent {
    Hash key = 0;
    std::uint32_t row = 0;
  };
  std::vector<Recent> recent_ = std::vector<Recent>(1 << 13);
  std::vector<int> target_symbol_;  // For each target position, its place in the current rule.
  Runs source_, target_;
  double source_weight_ = 0, target_weight_ = 0;
};

}  // namespace lrhiero
