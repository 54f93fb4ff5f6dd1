// Searches in ascending lists of sentences or positions.
#pragma once

#include <algorithm>
#include <cstdint>
#include <span>

namespace lrhiero {

using SortedList = std::span<const std::uint32_t>;

// The list from its first value that reaches `least`. It gallops, since that is usually near.
inline SortedList skip_below(SortedList list, std::uint32_t least) {
  if (list.empty() || list.front() >= least) return list;
  std::size_t step = 1;
  for (; step < list.size() && list[step] < least; step *= 2) list = list.subspan(step);
  return {std::ranges::lower_bound(list.first(std::min(step, list.size())), least), list.end()};
}

inline int count_shared(SortedList shorter, SortedList longer) {
  if (shorter.size() > longer.size()) std::swap(shorter, longer);
  int shared = 0;
  for (std::uint32_t value : shorter) {
    longer = skip_below(longer, value);
    shared += !longer.empty() && longer.front() == value;
  }
  return shared;
}

}  // namespace lrhiero
