// One thread's decoder: it matches a sentence, runs the chosen search, and keeps its caches and
// memory for the next. No result depends on which sentences came before.
#pragma once

#include <variant>

#include "search/cky.hpp"
#include "search/consensus.hpp"
#include "search/coverages.hpp"
#include "search/forced.hpp"
#include "search/options.hpp"
#include "search/reference_filter.hpp"
#include "search/span_stacks.hpp"
#include "search/stack_search.hpp"

namespace lrhiero {

// Sentences must not be empty. What a call returns is valid until the next one.
class Searcher {
 public:
  // Vectors of weights and of values have the grammar's features, and then the decoder's.
  Searcher(const Model& model, const Settings& settings, std::vector<float> weights);
  Searcher(const Searcher&) = delete;

  // A list keeps the order of model scores, so only a single answer is chosen by risk.
  std::vector<Derivation> translate(const Sentence& sentence, std::size_t count,
                                    bool count_distinct);
  // Not for CKY. The sentence must have a prefix.
  std::vector<Derivation> complete(const Sentence& sentence, const Slack& slack);
  std::variant<Derivation, Obstacle> force(const Sentence& sentence,
                                           const std::vector<std::string>& reference);
  std::span<const Match> match(const Sentence& sentence);
  void add_values(const Derivation& derivation, std::span<double> values);

  std::uint64_t lm_queries() const { return lm_.queries; }
  std::uint64_t distinct_lm_queries() const { return lm_.distinct_queries(); }
  void record_lm_queries() { lm_.start_recording(); }
  std::size_t replay_lm_queries() const { return lm_.replay(); }

  const Model& model;
  const Settings settings;
  const std::vector<float> weights;

 private:
  const float* decoder_weights() const { return &weights[model.rules.features.width]; }
  void forget_options();
  void find_matches(const Sentence& sentence, int max_gapped_matches,
                    const std::function<OptionGroups(Hash, int)>& build);

  LmScorer lm_;
  Features features_;
  OptionBuilder builder_;
  FlatMap<OptionGroups> options_;
  bool options_are_filtered_ = false;
  Matches matches_;
  Hypergraph graph_;
  StackSearch<SpanStacks> left_to_right_;
  StackSearch<Coverages> phrase_based_;
  CkySearch cky_;
  Consensus consensus_;
  PrefixMatches prefix_;
  ReferenceFilter filter_;
  ForcedSearch forced_;
};

}  // namespace lrhiero
