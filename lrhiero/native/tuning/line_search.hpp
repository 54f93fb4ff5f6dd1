// Och's (2003) exact line search.
#pragma once

#include <span>

#include "tuning/lists.hpp"

namespace lrhiero::tuning {

// A range of steps over which every sentence keeps its best entry.
struct Plateau {
  double low, high, bleu;
};

// After a step, an entry scores `scores + step * slopes`. Returns the plateau between the finite
// steps `low` and `high` that has the highest BLEU, and of equal ones that nearest to zero.
// Plateaus too narrow to hit in single precision are passed over.
Plateau line_search(const Lists& lists, std::span<const float> scores,
                    std::span<const float> slopes, double low, double high);

}  // namespace lrhiero::tuning
