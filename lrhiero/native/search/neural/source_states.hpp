// What the network knows of each source position: its window of words, and an LSTM's summary of
// each side of it. Positions count the marks of the sentence's start and end.
#pragma once

#include <cmath>

#include "search/neural/network.hpp"

namespace lrhiero {

class SourceStates {
 public:
  void read(const Network& network, std::span<const std::string> words) {
    positions = std::ssize(words) + 2;
    const int width = network.width;
    padded_.assign((positions + 2 * network.reach) * width, 0);
    float* embedded = &padded_[network.reach * width];
    for (int at = 0; at < positions; ++at) {
      const NeuralWord word = at == 0               ? Network::kStart
                              : at == positions - 1 ? Network::kEnd
                                                    : network.source_word(hash_text(words[at - 1]));
      std::copy_n(network.source[word], width, embedded + at * width);
    }
    values.assign(positions * 2 * width, 0);
    network.kernels.add_product(padded_.data(), width, positions, network.window, values.data());
    remember(network, network.left, embedded, false);
    remember(network, network.right, embedded, true);
  }

  int positions = 0;
  Floats values;  // A row for each position.

 private:
  static float sigmoid(float value) { return 1 / (1 + std::exp(-value)); }
  static float tanh(float value) { return 2 * sigmoid(2 * value) - 1; }

  void remember(const Network& network, const Network::Memory& memory, const float* embedded,
                bool from_right) {
    const int width = network.width;
    network.multiply(embedded, positions, memory.input, gates_, &memory.bias);
    Floats cell(width), state(width);
    for (int step = 0; step < positions; ++step) {
      const int at = from_right ? positions - 1 - step : step;
      float *gates = &gates_[at * 4 * width], *sum = &values[(2 * at + from_right) * width];
      network.kernels.add_product(state.data(), width, 1, memory.state, gates);
      for (int unit = 0; unit < width; ++unit) {
        const auto gate = [&](int number) { return gates[number * width + unit]; };
        cell[unit] = sigmoid(gate(1)) * cell[unit] + sigmoid(gate(0)) * tanh(gate(2));
        sum[unit] += state[unit] = sigmoid(gate(3)) * tanh(cell[unit]);
      }
    }
  }

  Floats padded_, gates_;
};

}  // namespace lrhiero
