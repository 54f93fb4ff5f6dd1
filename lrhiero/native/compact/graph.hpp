// The tripartite graph of phrase pairs, derivations and rules (Figure 3), and the way back from
// its derivations to rule counts. It holds numbers only, so the corpus is read three times:
// `survey` counts, `connect` builds, and `count_rules` spells out the rules that were kept.
#pragma once

#include "compact/alignment_scores.hpp"
#include "compact/derivations.hpp"
#include "extraction/rule_counter.hpp"

namespace lrhiero {

// The fields of lrhiero.grammar.compact.graph.Graph.
struct GraphArrays {
  std::vector<std::int32_t> pair_offsets{0}, derivation_offsets{0}, rules;
  std::vector<double> frequencies, pair_scores, rule_scores;
};

class GraphBuilder {
 public:
  explicit GraphBuilder(int min_frequency) : min_frequency_(min_frequency) {}

  void survey(const SentencePair& sentence) { probabilities_.count(sentence); }
  void survey(const SentencePair& sentence, const InitialPair& pair);
  void connect(const SentencePair& sentence, const InitialPair& pair);
  // Frees all that `count_rules` does not need.
  GraphArrays release();

  // The number of the pair's first derivation, or -1 if the pair was too rare.
  int first_derivation(const SentencePair& sentence, const InitialPair& pair) const;

 private:
  struct Vertex {
    std::int32_t pair, first_derivation;
  };

  void add_vertex(const SentencePair& sentence, const InitialPair& pair);
  void add_edge(const SentencePair& sentence, const Rule& rule);

  int min_frequency_;
  LinkProbabilities probabilities_;
  FlatMap<int> pair_frequencies_;
  FlatMap<Vertex> vertices_;
  FlatMap<std::int32_t> rule_ids_;
  RuleAlignments alignments_;
  GraphArrays graph_;
};

// Gives the rules of one sentence pair the shares of the derivations that they are in.
class SentenceCounts {
 public:
  SentenceCounts(const SentencePair& sentence, RuleCounter& counter)
      : sentence_(sentence), counter_(counter) {}

  void add(const Rule& derivation, double share);
  void finish();

 private:
  void add_terminal(const Rule& rule, double share);

  const SentencePair& sentence_;
  RuleCounter& counter_;
  // A terminal rule fills the gaps of many derivations, yet it is one occurrence.
  std::vector<std::pair<Rule, double>> terminals_;
  FlatMap<std::size_t> terminal_at_;
};

}  // namespace lrhiero
