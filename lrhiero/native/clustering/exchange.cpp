#include "clustering/exchange.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace lrhiero::clustering {
namespace {

constexpr std::size_t kTabulated = 1 << 16;
constexpr double kLeastGain = 1e-6;  // Rounding errors must not move a word.

}  // namespace

Exchange::Exchange(const Bigrams& bigrams, std::vector<std::int32_t> class_of_word,
                   std::size_t classes)
    : classes_(classes),
      class_of_(std::move(class_of_word)),
      class_counts_(classes + 1),
      scratch_(classes + 1),
      gains_(classes),
      n_log_n_(kTabulated) {
  for (std::size_t n = 1; n < kTabulated; ++n) n_log_n_[n] = n * std::log(n);
  class_of_.push_back(classes);
  word_counts_.resize(class_of_.size());
  repeats_.resize(class_of_.size());
  for (Side* side : {&left_, &right_}) {
    side->neighbours.resize(class_of_.size());
    side->class_bigrams.resize((classes + 1) * (classes + 1));
  }
  for (std::size_t i = 0; i < bigrams.count.size(); ++i) {
    const std::int64_t first = bigrams.first[i], second = bigrams.second[i];
    const std::int64_t count = bigrams.count[i];
    word_counts_[first] += count;
    class_counts_[class_of_[first]] += count;
    left_.class_bigrams[cell(class_of_[first], class_of_[second])] += count;
    right_.class_bigrams[cell(class_of_[second], class_of_[first])] += count;
    if (first == second) {
      repeats_[first] += count;
    } else {
      left_.neighbours[second].push_back({first, count});
      right_.neighbours[first].push_back({second, count});
    }
  }
}

std::size_t Exchange::sweep() {
  std::size_t moved = 0;
  for (std::size_t word = 0; word + 1 < class_of_.size(); ++word) {
    group_neighbours(word, left_);
    group_neighbours(word, right_);
    count_in(word, class_of_[word], -1);
    const std::int32_t best = best_class(word);
    count_in(word, best, +1);
    moved += std::exchange(class_of_[word], best) != best;
  }
  return moved;
}

void Exchange::group_neighbours(std::size_t word, Side& side) {
  side.neighbour_classes.clear();
  for (const auto& [neighbour, count] : side.neighbours[word]) {
    const std::int32_t neighbour_class = class_of_[neighbour];
    if (scratch_[neighbour_class] == 0) side.neighbour_classes.push_back({neighbour_class, 0});
    scratch_[neighbour_class] += count;
  }
  for (auto& [neighbour_class, count] : side.neighbour_classes) {
    count = std::exchange(scratch_[neighbour_class], 0);
  }
}

void Exchange::count_in(std::size_t word, std::size_t word_class, int sign) {
  class_counts_[word_class] += sign * word_counts_[word];
  for (const auto& [side, other] : {std::pair(&left_, &right_), std::pair(&right_, &left_)}) {
    side->class_bigrams[cell(word_class, word_class)] += sign * repeats_[word];
    for (const auto& [neighbour_class, count] : side->neighbour_classes) {
      side->class_bigrams[cell(neighbour_class, word_class)] += sign * count;
      other->class_bigrams[cell(word_class, neighbour_class)] += sign * count;
    }
  }
}

// The word is in no class while this runs.
std::size_t Exchange::best_class(std::size_t word) {
  const auto growth = [&](std::int64_t n, std::int64_t by) { return n_log_n(n + by) - n_log_n(n); };
  std::ranges::fill(gains_, 0);
  for (const Side* side : {&left_, &right_}) {
    for (const auto& [neighbour_class, count] : side->neighbour_classes) {
      const std::int64_t* row = &side->class_bigrams[cell(neighbour_class, 0)];
      for (std::size_t c = 0; c < classes_; ++c) gains_[c] += growth(row[c], count);
      // N(c, c) grows from both sides at once, so it is settled below.
      if (std::cmp_less(neighbour_class, classes_)) {
        gains_[neighbour_class] -= growth(row[neighbour_class], count);
        scratch_[neighbour_class] += count;
      }
    }
  }
  for (std::size_t c = 0; c < classes_; ++c) {
    const std::int64_t within = std::exchange(scratch_[c], 0) + repeats_[word];
    if (within > 0) gains_[c] += growth(left_.class_bigrams[cell(c, c)], within);
    gains_[c] -= 2 * growth(class_counts_[c], word_counts_[word]);
  }
  const std::size_t best = std::ranges::max_element(gains_) - gains_.begin();
  return gains_[best] > gains_[class_of_[word]] + kLeastGain ? best : class_of_[word];
}

double Exchange::n_log_n(std::int64_t n) const {
  return std::cmp_less(n, kTabulated) ? n_log_n_[n] : n * std::log(n);
}

}  // namespace lrhiero::clustering
