#include "compact/graph.hpp"

#include <limits>
#include <stdexcept>

namespace lrhiero {
namespace {

// Counts are multiples of this, so a smaller one would be zero.
constexpr double kSmallestCount = 0x1p-28;

// Occurrences are one vertex if they have the same words, links and list of derivations.
Hash vertex_key(const SentencePair& sentence, const InitialPair& pair) {
  const Rule whole(pair);
  Hash key = rule_key(sentence, whole);
  for_each_link(sentence, whole, [&](LinkKey link, int, int) { key = extend(key, link); });
  for (const Rule& derivation : pair.derivations) {
    for (const Gap& gap : derivation.gaps()) {
      key = extend(key, join(gap.source.start - pair.source.start, gap.source.size()));
    }
    key = extend(key, derivation.gap_count);
  }
  return key;
}

}  // namespace

void GraphBuilder::survey(const SentencePair& sentence, const InitialPair& pair) {
  ++pair_frequencies_.insert(rule_key(sentence, Rule(pair)), 0).first;
}

void GraphBuilder::connect(const SentencePair& sentence, const InitialPair& pair) {
  const int frequency = *pair_frequencies_.find(rule_key(sentence, Rule(pair)));
  if (frequency < min_frequency_ && !pair.is_non_decomposable()) return;
  const Vertex next{std::int32_t(graph_.frequencies.size()), graph_.pair_offsets.back()};
  const auto [vertex, is_new] = vertices_.insert(vertex_key(sentence, pair), next);
  if (is_new) add_vertex(sentence, pair);
  ++graph_.frequencies[vertex.pair];
}

void GraphBuilder::add_vertex(const SentencePair& sentence, const InitialPair& pair) {
  for (const Rule& top : pair.derivations) {
    add_edge(sentence, top);
    for (const Gap& gap : top.gaps()) add_edge(sentence, filler(top, gap));
    graph_.derivation_offsets.push_back(graph_.rules.size());
  }
  if (graph_.rules.size() > std::numeric_limits<std::int32_t>::max()) {
    throw std::overflow_error("too many derivations");
  }
  graph_.pair_offsets.push_back(graph_.derivation_offsets.size() - 1);
  graph_.frequencies.push_back(0);

  AlignmentScore score;
  for_each_link(sentence, Rule(pair), [&](LinkKey, int source_word, int target_word) {
    probabilities_.add_link(score, source_word, target_word);
  });
  graph_.pair_scores.push_back(std::sqrt(score.forward() * score.backward()));
}

void GraphBuilder::add_edge(const SentencePair& sentence, const Rule& rule) {
  const std::int32_t id = rule_ids_.insert(rule_key(sentence, rule), rule_ids_.size()).first;
  graph_.rules.push_back(id);
  alignments_.add(id, sentence, rule, probabilities_);
}

GraphArrays GraphBuilder::release() {
  pair_frequencies_ = {};
  rule_ids_ = {};
  for (const AlignmentScore& score : alignments_.scores) {
    graph_.rule_scores.push_back((score.forward() + score.backward()) / 2);
  }
  alignments_ = {};
  return std::exchange(graph_, {});
}

int GraphBuilder::first_derivation(const SentencePair& sentence, const InitialPair& pair) const {
  const Vertex* vertex = vertices_.find(vertex_key(sentence, pair));
  return vertex ? vertex->first_derivation : -1;
}

void SentenceCounts::add(const Rule& derivation, double share) {
  if (share < kSmallestCount) return;
  if (derivation.gap_count == 0) return add_terminal(derivation, share);
  counter_.add(sentence_, derivation, share);
  for (const Gap& gap : derivation.gaps()) add_terminal(filler(derivation, gap), share);
}

void SentenceCounts::add_terminal(const Rule& rule, double share) {
  const auto [index, is_new] =
      terminal_at_.insert(join(rule.source.key(), rule.target.key()), terminals_.size());
  if (is_new) terminals_.emplace_back(rule, 0);
  terminals_[index].second += share;
}

void SentenceCounts::finish() {
  for (const auto& [rule, count] : terminals_) counter_.add(sentence_, rule, count);
}

}  // namespace lrhiero
