// The forward and backward alignment scores lf and lb, from which both priors are made
// (Sankaran, Haffari and Sarkar, 2012, section 4.1).
#pragma once

#include <cmath>

#include "common/flat_map.hpp"
#include "compact/keys.hpp"

namespace lrhiero {

// Geometric means of p(e|f) and p(f|e) over a set of links.
struct AlignmentScore {
  float log_forward = 0, log_backward = 0;
  int links = 0;

  double forward() const { return std::exp(double{log_forward} / links); }
  double backward() const { return std::exp(double{log_backward} / links); }
};

// Word translation probabilities by link. The bitext holds only their means by word.
class LinkProbabilities {
 public:
  void count(const SentencePair& sentence);
  // The link must have been counted.
  void add_link(AlignmentScore& score, std::int32_t source_word, std::int32_t target_word) const;

 private:
  FlatMap<double> joint_, source_totals_, target_totals_;
};

// Each rule's score over the union of the alignments that it has been seen with.
class RuleAlignments {
 public:
  // Rules are numbered in the order in which they are first added.
  void add(std::size_t id, const SentencePair& sentence, const Rule& rule,
           const LinkProbabilities& probabilities);

  std::vector<AlignmentScore> scores;

 private:
  // Few rules have a second alignment, so the first lies in a flat array and only others in a map.
  std::vector<std::size_t> offsets_{0};
  std::vector<LinkKey> first_links_;
  FlatMap<bool> later_links_;
};

}  // namespace lrhiero
