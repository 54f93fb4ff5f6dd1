// The probability that a grammar would give a rule without having it: p'(e|f) of relative-entropy
// pruning (Zens, Stanton and Xu, 2012), carried over from phrases to rules with gaps.
#pragma once

#include <string_view>

#include "common/flat_map.hpp"
#include "extraction/sentence_pair.hpp"

namespace lrhiero {

class Composer {
 public:
  void add(std::string_view source, std::string_view target, float log_probability);

  // The best product of two added rules that make up this one along its alignment: one in a gap
  // of the other, or side by side. In logs; minus infinity if there are no such two.
  // The search ends at the first product above `enough`.
  float best_composition(std::string_view source, std::string_view target,
                         std::string_view alignment, double enough);

 private:
  // A rule is read as a little sentence pair in which each gap is a word, linked to its twin.
  // Its parts are then that pair's phrase pairs.
  Rule read_rule(std::string_view source, std::string_view target);
  void read_alignment(const Rule& whole, std::string_view alignment);
  float log_probability(const Rule& rule) const;

  FlatMap<std::int32_t> word_ids_;
  FlatMap<float> log_probabilities_;
  int max_gaps_ = 0;

  std::vector<std::int32_t> source_words_, target_words_;
  std::vector<std::pair<int, int>> links_;
  std::vector<std::int16_t> link_targets_;
  SentencePair symbols_;
};

}  // namespace lrhiero
