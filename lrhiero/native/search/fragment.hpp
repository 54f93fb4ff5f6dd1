// The LM score of words whose left context is not known yet, with left and right state (Heafield
// et al., 2011). Only the first words, whose n-grams could grow leftwards, are ever scored again.
#pragma once

#include <array>

#include "search/language_model.hpp"

namespace lrhiero {

struct Fragment {
  float score = 0;
  float left_score = 0;  // The part of `score` that the left words have for now.
  LmState right = LmScorer::kNoContext;
  std::array<LmWord, KENLM_MAX_ORDER - 1> left{};
  std::uint8_t left_size = 0;
  bool closed = false;  // No later word can see past the left edge.

  static Fragment start_of_sentence(const LmScorer& lm) {
    return {.right = lm.start_of_sentence(), .closed = true};
  }

  void append(LmScorer& lm, LmWord word) {
    const auto answer = lm.query(right, word);
    score += answer.score;
    right = answer.next;
    if (closed) return;
    if (!answer.extends_left || left_size == left.size()) {
      closed = true;
      return;
    }
    left[left_size++] = word;
    left_score += answer.score;
    closed = lm.context_length(right) < left_size;
  }

  void append(LmScorer& lm, const Fragment& other) {
    if (left_size == 0 && !closed) {
      const float before = score;
      *this = other;
      score += before;
      return;
    }
    for (int at = 0; at < other.left_size; ++at) append(lm, other.left[at]);
    score += other.score - other.left_score;
    if (!other.closed) return;
    score += lm.backoff_beyond(right, other.left_size);
    right = other.right;
    closed = true;
  }

  // Equal for fragments that every context scores alike.
  Hash state() const {
    Hash hash = join(right, closed);
    for (int at = 0; at < left_size; ++at) hash = extend(hash, left[at]);
    return hash;
  }
};

}  // namespace lrhiero
