// The lexical translation model: the target word that a source word gives, whatever came before.
#pragma once

#include "search/neural/source_states.hpp"

namespace lrhiero {

class LexicalScorer {
 public:
  explicit LexicalScorer(const Network& network) : network_(network) {}

  void read(const SourceStates& source) {
    const Network::Lexical& model = network_.lexical;
    network_.multiply(source.values.data(), source.positions, model.hidden, hidden_,
                      &model.hidden_bias);
    for (float& unit : hidden_) unit = std::max(unit, 0.f);
    network_.multiply(hidden_.data(), source.positions, model.output, queries_);
  }

  float score(int position, NeuralWord word) const {
    const int width = network_.width;
    return network_.kernels.dot(&queries_[position * width], network_.target[word], width) +
           network_.lexical.word_bias[0][word];
  }

 private:
  const Network& network_;
  Floats hidden_, queries_;
};

}  // namespace lrhiero
