// The exchange algorithm for word classes (Kneser and Ney, 1993; Martin, Liermann and Ney, 1998).
#pragma once

#include <cstdint>
#include <span>
#include <vector>

namespace lrhiero::clustering {

// Distinct bigrams as parallel arrays. Words are numbered from 0, and the number after the last
// word's is the sentence boundary.
struct Bigrams {
  std::span<const std::int64_t> first, second, count;
};

// Raises the likelihood of a class bigram model, which up to a constant is
//   sum over c, d of N(c, d) log N(c, d)  -  2 * sum over c of N(c) log N(c).
// The sentence boundary has a class of its own. A word costs time in proportion to the number of
// classes times the number of classes among its neighbours.
class Exchange {
 public:
  Exchange(const Bigrams& bigrams, std::vector<std::int32_t> class_of_word, std::size_t classes);

  // Moves each word in turn to its best class, and returns how many changed class.
  std::size_t sweep();

  std::vector<std::int32_t> class_of_word() const {
    return {class_of_.begin(), class_of_.end() - 1};
  }

 private:
  struct Count {
    std::int64_t of, count;  // Of a word or of a class.
  };

  // The bigrams as seen from their first word, or from their second. Keeping both lets the
  // inner loop read rows only.
  struct Side {
    std::vector<std::vector<Count>> neighbours;  // Of each word, but for the word itself.
    std::vector<std::int64_t> class_bigrams;     // By the neighbour's class, then the word's.
    std::vector<Count> neighbour_classes;        // Of the word being moved.
  };

  void group_neighbours(std::size_t word, Side& side);
  void count_in(std::size_t word, std::size_t word_class, int sign);
  std::size_t best_class(std::size_t word);
  double n_log_n(std::int64_t n) const;
  std::size_t cell(std::size_t row, std::size_t column) const {
    return row * (classes_ + 1) + column;
  }

  std::size_t classes_;
  std::vector<std::int32_t> class_of_;
  Side left_, right_;
  std::vector<std::int64_t> word_counts_, repeats_, class_counts_, scratch_;
  std::vector<double> gains_, n_log_n_;
};

}  // namespace lrhiero::clustering
