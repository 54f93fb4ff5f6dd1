// One thread's view of the joint model (Devlin et al., 2014) and the jump model of one direction.
// The first layer is linear in its inputs, so each word's and each position's part of it is worked
// out once, and a query is a few additions of rows and two dot products.
#pragma once

#include "search/neural/source_states.hpp"

namespace lrhiero {

class ChainScorer {
 public:
  // The last target words, and the position of the last that had a link. Equal ones have equal
  // numbers within a sentence.
  using Context = std::uint32_t;
  static constexpr int kUnlinked = -1;

  struct Answer : StepScores {
    Context next;
  };

  ChainScorer(const Network& network, const Network::Chain& chain)
      : network_(network), chain_(chain), rows_(network.target.rows * (network.history + 1)) {}

  void read(const SourceStates& source) {
    network_.multiply(source.values.data(), source.positions, chain_.before, before_, &chain_.bias);
    network_.multiply(source.values.data(), source.positions, chain_.here, here_);
    contexts_.clear();
    numbers_.clear();
    answers_.clear();
    if (kept_floats_ < kMaxKeptFloats) return;
    for (Floats& row : rows_) row = Floats();
    kept_floats_ = 0;
  }

  // With `word` all through the history.
  Context context(NeuralWord word, int position) {
    Past past{{}, position};
    std::fill_n(past.words.begin(), network_.history, word);
    return intern(past);
  }

  Answer query(Context context, int position, NeuralWord word) {
    const Hash key = extend(join(context, position), word);
    if (const Answer* known = answers_.find(key)) return *known;
    return answers_.insert(key, ask(contexts_[context], position, word)).first;
  }

 private:
  static constexpr std::size_t kMaxKeptFloats = 16 << 20;

  struct Past {
    std::array<NeuralWord, Network::kMaxHistory> words;  // The nearest first.
    int position;
  };

  Answer ask(Past past, int position, NeuralWord word) {
    const int units = chain_.here.columns, history = network_.history;
    std::array<const float*, Network::kMaxHistory + 1> context{&before_[past.position * units]};
    for (int slot = 0; slot < history; ++slot) context[slot + 1] = row(past.words[slot], slot);
    int jump = Network::kNoLink;
    if (position != kUnlinked) {
      jump = std::clamp(position - std::exchange(past.position, position), -Network::kMaxJump,
                        Network::kMaxJump) +
             Network::kMaxJump;
    }
    StepScores scores =
        network_.kernels.step({std::span(context).first(history + 1), &here_[past.position * units],
                               chain_.jumps[jump], row(word, history), network_.hidden, units});
    scores.word += chain_.word_bias[0][word];
    std::shift_right(past.words.begin(), past.words.begin() + history, 1);
    past.words[0] = word;
    return {scores, intern(past)};
  }

  // A word's part at one place of the history, or after the last of those, as the output. All of
  // them would take gigabytes, so each is made when it is first needed.
  const float* row(NeuralWord word, int slot) {
    Floats& found = rows_[word * (network_.history + 1) + slot];
    if (found.empty()) [[unlikely]] {
      const int width = network_.width;
      const Matrix matrix =
          slot == network_.history ? chain_.output : chain_.history.part(slot * width, width);
      network_.multiply(network_.target[word], 1, matrix, found);
      kept_floats_ += found.size();
    }
    return found.data();
  }

  Context intern(const Past& past) {
    Hash key = past.position;
    for (int slot = 0; slot < network_.history; ++slot) key = extend(key, past.words[slot]);
    const auto [number, is_new] = numbers_.insert(key, contexts_.size());
    if (is_new) contexts_.push_back(past);
    return number;
  }

  const Network& network_;
  const Network::Chain& chain_;
  Floats before_, here_;  // A row for each source position.
  std::vector<Floats> rows_;
  std::size_t kept_floats_ = 0;
  std::vector<Past> contexts_;
  FlatMap<Context> numbers_;
  FlatMap<Answer> answers_;
};

}  // namespace lrhiero
