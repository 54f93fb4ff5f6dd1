// The scores of the neural network. Those that read from the left are known in search, and those
// that read from the right only when a translation is complete. Until then the former stand in for
// them, or search would favour translations of another length than the final ranking does.
#pragma once

#include "search/features/feature.hpp"
#include "search/neural/lexical_scorer.hpp"
#include "search/neural/linked_words.hpp"

namespace lrhiero {

class Neural : public Feature {
 public:
  static constexpr FeatureName kNames[] = {
      {"neural_joint", 0.2, 0, kAnyWeight, "neural"},
      {"neural_jump", 0.15, 0, kAnyWeight, "neural"},
      {"neural_lexical", 0.15, 0, kAnyWeight, "neural"},
      {"neural_reverse_joint", 0.2, 0, kAnyWeight, "neural"},
      {"neural_reverse_jump", 0.15, 0, kAnyWeight, "neural"},
      {"neural_unknown", 0, -kAnyWeight, kAnyWeight, "neural"}};
  using State = ChainScorer::Context;
  using Pending = State;

  explicit Neural(const FeatureContext& context) : Feature(context), words_(model) {
    if (model.network) scorers_ = std::make_unique<Scorers>(*model.network);
  }

  void keep(std::span<Option> options) {
    if (!scorers_) return;
    for (Option& option : options) {
      const float score = weights[kUnknown] * words_.add(option);
      option.score += score;
      option.estimate += score;
      option.bound += score;
    }
  }

  void forget_options() { words_.clear(); }

  void read(const Sentence& sentence) {
    if (!scorers_) return;
    auto& [source, forward, reverse, lexical] = *scorers_;
    source.read(*model.network, sentence.words);
    forward.read(source);
    reverse.read(source);
    lexical.read(source);
    expected_.clear();
  }

  // As if the rule followed its left neighbour, whose words are not known.
  float expect(const Application& application, const Option& option) {
    if (!scorers_) return 0;
    const Hash key = lrhiero::extend(std::uintptr_t(application.match), option.number);
    if (const float* known = expected_.find(key)) return *known;
    State context = scorers_->forward.context(Network::kNothing, application.words().start);
    return expected_.insert(key, score(context, application, option)).first;
  }

  State start(const Sentence&) {
    return scorers_ ? scorers_->forward.context(Network::kStart, 0) : 0;
  }

  Pending extend(State context, const Extension& extension, Score& so_far) {
    if (!scorers_) return 0;
    so_far.total += score(context, extension.application, extension.option);
    if (extension.ends_sentence) {
      const auto end = scorers_->forward.query(context, last_position(), Network::kEnd);
      so_far.total += in_search(end);
    }
    return context;
  }

  State after(State, Pending next, const Extension&, Score&) const { return next; }
  Hash hash(Hash before, State context) const { return before + context * 0x9e3779b97f4a7c15; }

  bool reviews() const { return scorers_ && (weights[kReverseJoint] || weights[kReverseJump]); }

  float review(const Derivation& derivation) {
    std::array<double, std::size(kNames)> values{};
    count(derivation, values.data());
    return weights[kReverseJoint] * (values[kReverseJoint] - values[kJoint]) +
           weights[kReverseJump] * (values[kReverseJump] - values[kJump]);
  }

  void count(const Derivation& derivation, double* values) {
    if (!scorers_) return;
    path_.clear();
    for (const auto& [application, option] : derivation.steps) {
      words_.visit(
          *application, *option,
          [&](int position, NeuralWord word) {
            path_.emplace_back(position, word);
            values[kUnknown] += word == Network::kUnknown;
          },
          [&](int position, NeuralWord word) {
            values[kLexical] += scorers_->lexical.score(position, word);
          });
    }
    walk(scorers_->forward, 0, last_position(), values + kJoint);
    std::ranges::reverse(path_);
    walk(scorers_->reverse, last_position(), 0, values + kReverseJoint);
  }

 private:
  enum { kJoint, kJump, kLexical, kReverseJoint, kReverseJump, kUnknown };

  struct Scorers {
    explicit Scorers(const Network& network)
        : forward(network, network.forward), reverse(network, network.reverse), lexical(network) {}

    SourceStates source;
    ChainScorer forward, reverse;
    LexicalScorer lexical;
  };

  float in_search(StepScores scores) const {
    return (weights[kJoint] + weights[kReverseJoint]) * scores.word +
           (weights[kJump] + weights[kReverseJump]) * scores.jump;
  }

  int last_position() const { return scorers_->source.positions - 1; }

  // Not inlined, so that search without a network stays as tight as without this feature.
  [[gnu::noinline]] float score(State& context, const Application& application,
                                const Option& option) {
    float total = 0;
    words_.visit(
        application, option,
        [&](int position, NeuralWord word) {
          const auto answer = scorers_->forward.query(context, position, word);
          total += in_search(answer);
          context = answer.next;
        },
        [&](int position, NeuralWord word) {
          total += weights[kLexical] * scorers_->lexical.score(position, word);
        });
    return total;
  }

  // Adds the scores of the words and of the jumps along `path_`.
  void walk(ChainScorer& chain, int start, int end, double* values) {
    State context = chain.context(Network::kStart, start);
    const auto step = [&](int position, NeuralWord word) {
      const auto answer = chain.query(context, position, word);
      values[0] += answer.word;
      values[1] += answer.jump;
      context = answer.next;
    };
    for (const auto& [position, word] : path_) step(position, word);
    step(end, Network::kEnd);
  }

  std::unique_ptr<Scorers> scorers_;  // Null without a network.
  LinkedWords words_;
  FlatMap<float> expected_;
  std::vector<std::pair<int, NeuralWord>> path_;
};

}  // namespace lrhiero
