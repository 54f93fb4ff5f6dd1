// The inner loop of TER: Levenshtein distance in a band around the diagonal.
#include <nanobind/nanobind.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/vector.h>

#include <algorithm>
#include <cmath>

namespace lrhiero {
namespace {

constexpr int kOutsideBand = 1 << 29;

std::pair<int, std::string> edit_path(const std::vector<int>& output,
                                      const std::vector<int>& reference, int least_reach) {
  const int rows = std::ssize(output), columns = std::ssize(reference);
  const double slope = rows ? double(columns) / rows : 1;
  // A steep diagonal needs a wider band, or one row would not touch the next.
  const int reach = least_reach + (slope / 2 > least_reach ? std::ceil(slope / 2) : 0);

  std::vector<int> costs(std::size_t(rows + 1) * (columns + 1), kOutsideBand);
  const auto cost = [&](int row, int column) -> int& {
    return costs[std::size_t(row) * (columns + 1) + column];
  };
  const auto by_pairing = [&](int row, int column) {
    return cost(row - 1, column - 1) + (output[row - 1] != reference[column - 1]);
  };
  for (int column = 0; column <= columns; ++column) cost(0, column) = column;
  for (int row = 1; row <= rows; ++row) {
    const int centre = row * slope;
    const int last = row == rows ? columns : std::min(columns, centre + reach - 1);
    if (centre <= reach) cost(row, 0) = cost(row - 1, 0) + 1;
    for (int column = std::max(1, centre - reach); column <= last; ++column) {
      cost(row, column) =
          std::min({by_pairing(row, column), cost(row - 1, column) + 1, cost(row, column - 1) + 1});
    }
  }

  std::string path;
  for (int row = rows, column = columns; row > 0 || column > 0;) {
    if (row > 0 && column > 0 && cost(row, column) == by_pairing(row, column)) {
      path += output[--row] == reference[--column] ? ' ' : 's';
    } else if (row > 0 && (column == 0 || cost(row, column) == cost(row - 1, column) + 1)) {
      path += 'd';
      --row;
    } else {
      path += 'i';
      --column;
    }
  }
  std::ranges::reverse(path);
  return {cost(rows, columns), path};
}

}  // namespace

NB_MODULE(_edits, module) { module.def("edit_path", &edit_path); }

}  // namespace lrhiero
