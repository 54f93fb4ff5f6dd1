// The weights of the neural features, as lrhiero/neural/network.py trains them. Threads share them.
#pragma once

#include <map>
#include <new>
#include <string>

#include "search/rule_store.hpp"
#include "search/vector_kernels.hpp"

namespace lrhiero {

// So that no vector straddles two lines of the cache.
template <class T>
struct LineAligned {
  using value_type = T;
  static constexpr std::align_val_t kLine{64};

  T* allocate(std::size_t size) { return static_cast<T*>(operator new(size * sizeof(T), kLine)); }
  void deallocate(T* values, std::size_t) { operator delete(values, kLine); }
  bool operator==(const LineAligned&) const = default;
};

using Floats = std::vector<float, LineAligned<float>>;
using NeuralWord = std::uint32_t;

class Network {
 public:
  // As in lrhiero/model/neural.py.
  enum Reserved : NeuralWord { kUnknown, kStart, kEnd, kNothing, kReserved };
  static constexpr int kMaxJump = 10, kNoLink = 2 * kMaxJump + 1, kMaxHistory = 6;

  // An LSTM, with its gates in PyTorch's order.
  struct Memory {
    Matrix input, state, bias;
  };
  struct Chain {
    Matrix history, bias, before, here, jumps, output, word_bias;
  };
  struct Lexical {
    Matrix hidden, hidden_bias, output, word_bias;
  };

  // Copies its arguments, and throws DamagedModel unless they fit together.
  Network(std::string source_lines, std::string target_lines,
          const std::map<std::string, Matrix>& arrays, Kernels kernels)
      : kernels(kernels),
        lines_{std::move(source_lines), std::move(target_lines)},
        source_words_(lines_[0]),
        target_words_(lines_[1]) {
    const auto given = [&](const std::string& name) {
      if (!arrays.contains(name)) throw DamagedModel();
      return arrays.at(name);
    };
    const auto take = [&](const std::string& name, int rows, int columns) {
      const Matrix array = given(name);
      if (array.rows != rows || array.columns != columns) throw DamagedModel();
      return Matrix{copies_.emplace_back(array[0], array[rows]).data(), rows, columns};
    };
    width = given("target").columns;
    hidden = given("forward.output").columns;
    if (width <= 0 || hidden <= 0 || width % kLanes || hidden % kLanes) throw DamagedModel();
    history = given("forward.history").rows / width;
    reach = given("window").rows / width / 2;
    if (history < 1 || history > kMaxHistory) throw DamagedModel();

    const int words = kReserved + target_words_.size(), state = 2 * width, units = hidden + width;
    source = take("source", kReserved + source_words_.size(), width);
    target = take("target", words, width);
    window = take("window", (2 * reach + 1) * width, state);
    const auto memory = [&](const std::string& name) -> Memory {
      return {take(name + ".input", width, 4 * width), take(name + ".state", width, 4 * width),
              take(name + ".bias", 1, 4 * width)};
    };
    const auto chain = [&](const std::string& name) -> Chain {
      return {take(name + ".history", history * width, units),
              take(name + ".bias", 1, units),
              take(name + ".before", state, units),
              take(name + ".here", state, units),
              take(name + ".jumps", kNoLink + 1, units),
              take(name + ".output", width, hidden),
              take(name + ".word_bias", 1, words)};
    };
    left = memory("left");
    right = memory("right");
    forward = chain("forward");
    reverse = chain("reverse");
    lexical = {take("lexical.hidden", state, state), take("lexical.hidden_bias", 1, state),
               take("lexical.output", state, width), take("lexical.word_bias", 1, words)};
  }
  Network(const Network&) = delete;

  // By the hashes of their text.
  NeuralWord source_word(Hash word) const { return number(source_words_.find(word)); }
  NeuralWord target_word(Hash word) const { return number(target_words_.find(word)); }

  // For each of the `rows` inputs, its product with the matrix, plus `bias` if there is one.
  void multiply(const float* inputs, int rows, Matrix matrix, Floats& outputs,
                const Matrix* bias = nullptr) const {
    outputs.assign(rows * matrix.columns, 0);
    for (int row = 0; bias && row < rows; ++row) {
      std::copy_n(bias->values, matrix.columns, &outputs[row * matrix.columns]);
    }
    kernels.add_product(inputs, matrix.rows, rows, matrix, outputs.data());
  }

  const Kernels kernels;
  int width, hidden, history, reach;
  Matrix source, target, window;
  Memory left, right;
  Chain forward, reverse;
  Lexical lexical;

 private:
  static NeuralWord number(const Symbol* found) { return found ? kReserved + *found : kUnknown; }

  std::array<std::string, 2> lines_;
  Vocabulary source_words_, target_words_;
  std::vector<Floats> copies_;
};

}  // namespace lrhiero
