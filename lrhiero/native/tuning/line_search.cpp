#include "tuning/line_search.hpp"

#include <algorithm>
#include <vector>

namespace lrhiero::tuning {
namespace {

constexpr double kNarrowest = 1e-6;  // As a share of the range searched.

struct Line {
  float score, slope;
  std::uint32_t entry;

  double at(double step) const { return score + step * slope; }
};

double crossing(const Line& left, const Line& right) {
  return (double{left.score} - right.score) / (double{right.slope} - left.slope);
}

// The step at which a sentence's best entry changes.
struct Corner {
  double step;
  std::uint32_t before, after;
};

// Upper envelopes by quickhull rather than by sorting slopes. Few of a list's lines reach its
// envelope, and two passes discard nearly all the others, in any direction and with no set-up.
class Envelopes {
 public:
  Envelopes(std::span<const float> scores, std::span<const float> slopes, double low, double high)
      : scores_(scores), slopes_(slopes), low_(low), high_(high) {}

  // Adds the corners of one list, and returns the entry that is best before the first of them.
  std::uint32_t trace(std::uint32_t begin, std::uint32_t end) {
    const auto [left, middle, right] = best_at_ends_and_middle(begin, end);
    if (left.slope >= right.slope) return left.entry;
    if (left.slope < middle.slope && middle.slope < right.slope) {
      refine(left, middle, lines_above_crossing(left, middle, begin, end));
      refine(middle, right, lines_above_crossing(middle, right, begin, end));
    } else {
      refine(left, right, lines_above_crossing(left, right, begin, end));
    }
    return left.entry;
  }

  std::span<const Corner> sorted_corners() {
    std::ranges::sort(corners_, {}, &Corner::step);
    return corners_;
  }

 private:
  Line line(std::uint32_t entry) const { return {scores_[entry], slopes_[entry], entry}; }

  std::array<Line, 3> best_at_ends_and_middle(std::uint32_t begin, std::uint32_t end) const {
    const double middle = std::clamp(0.0, low_, high_);
    return {best_at(low_, begin, end), best_at(middle, begin, end), best_at(high_, begin, end)};
  }

  Line best_at(float step, std::uint32_t begin, std::uint32_t end) const {
    std::uint32_t best = begin;
    float top = scores_[begin] + step * slopes_[begin];
    for (std::uint32_t entry = begin + 1; entry < end; ++entry) {
      const float height = scores_[entry] + step * slopes_[entry];
      if (height > top) top = height, best = entry;
    }
    return line(best);
  }

  std::span<Line> lines_above_crossing(const Line& left, const Line& right, std::uint32_t begin,
                                       std::uint32_t end) {
    const double step = crossing(left, right), height = left.at(step);
    candidates_.clear();
    for (std::uint32_t entry = begin; entry < end; ++entry) {
      if (line(entry).at(step) > height) candidates_.push_back(line(entry));
    }
    return candidates_;
  }

  // Finds the envelope between two of its lines. What joins it there lies above their crossing.
  void refine(const Line& left, const Line& right, std::span<Line> candidates) {
    const double step = crossing(left, right), height = left.at(step);
    const auto hidden = std::ranges::remove_if(candidates, [&](const Line& line) {
      return line.at(step) <= height || line.slope <= left.slope || line.slope >= right.slope;
    });
    candidates = {candidates.begin(), hidden.begin()};
    if (candidates.empty()) {
      corners_.push_back({step, left.entry, right.entry});
      return;
    }
    const Line top = std::ranges::max(candidates, {}, [&](const Line& line) {
      return std::pair(line.at(step), -std::int64_t{line.entry});
    });
    const auto steeper = std::ranges::partition(
        candidates, [&](const Line& line) { return line.slope < top.slope; });
    refine(left, top, {candidates.begin(), steeper.begin()});
    refine(top, right, steeper);
  }

  std::span<const float> scores_, slopes_;
  double low_, high_;
  std::vector<Line> candidates_;
  std::vector<Corner> corners_;
};

double distance_from_zero(const Plateau& plateau) {
  return std::max({plateau.low, -plateau.high, 0.0});
}

}  // namespace

Plateau line_search(const Lists& lists, std::span<const float> scores,
                    std::span<const float> slopes, double low, double high) {
  Envelopes envelopes(scores, slopes, low, high);
  Totals totals{};
  for (std::size_t sentence = 0; sentence < lists.sentences(); ++sentence) {
    add(totals,
        lists.statistics(envelopes.trace(lists.begin(sentence), lists.begin(sentence + 1))));
  }

  Plateau best{low, high, -1};
  double start = low;
  const auto end_plateau = [&](double end) {
    if (end - start > kNarrowest * (high - low)) {
      const Plateau plateau{start, end, bleu(totals)};
      const bool nearer = distance_from_zero(plateau) < distance_from_zero(best);
      if (plateau.bleu > best.bleu || (plateau.bleu == best.bleu && nearer)) best = plateau;
    }
    start = end;
  };
  for (const Corner& corner : envelopes.sorted_corners()) {
    end_plateau(std::clamp(corner.step, low, high));
    add(totals, lists.statistics(corner.before), -1);
    add(totals, lists.statistics(corner.after));
  }
  end_plateau(high);
  return best;
}

}  // namespace lrhiero::tuning
