// The rows of a filtered grammar's counts, and a cache that adds up equal ones. Most rows are of
// few rules, so what the cache lets through grows far more slowly than the corpus.
#pragma once

#include <algorithm>
#include <bit>
#include <functional>
#include <stdexcept>

#include "common/arrays.hpp"
#include "common/hash.hpp"

namespace lrhiero {

// Words of 64 bits. The sums of each member of the family follow, as doubles.
enum RowField { kRow, kSourceKey, kTargetKey, kAlignmentAndOccurrences, kFirstCount };

using RowTable = nb::ndarray<std::uint64_t, nb::ndim<2>, nb::c_contig, nb::device::cpu>;

inline bool can_add_up(const std::uint64_t* one, const std::uint64_t* other, std::size_t width) {
  bool is_same =
      one[kSourceKey] == other[kSourceKey] && one[kTargetKey] == other[kTargetKey] &&
      std::uint32_t(one[kAlignmentAndOccurrences] ^ other[kAlignmentAndOccurrences]) == 0;
  // Occurrences are those of each member that has a count.
  for (std::size_t at = kFirstCount; at < width; ++at) is_same &= !one[at] == !other[at];
  return is_same;
}

// Each row has one slot in `cache`. Returns how many rows had to make room: they replace the first
// of `rows`.
inline std::size_t add_up_rows(RowTable cache, RowTable rows) {
  const std::size_t width = cache.shape(1), size = rows.shape(0);
  if (cache.shape(0) == 0 || cache.shape(0) >> 32 || rows.shape(1) != width || width <= kFirstCount)
    throw std::invalid_argument("the cache does not suit the rows");
  nb::gil_scoped_release unlocked;
  const auto slot_of = [&](std::size_t number) {
    const std::uint64_t* row = rows.data() + number * width;
    const Hash key =
        extend(row[kSourceKey] + std::uint32_t(row[kAlignmentAndOccurrences]), row[kTargetKey]);
    return cache.data() + ((key >> 32) * cache.shape(0) >> 32) * width;
  };
  constexpr std::size_t kLookahead = 16;
  std::size_t evicted = 0;
  for (std::size_t number = 0; number < size; ++number) {
    const std::uint64_t* soon = slot_of(std::min(number + kLookahead, size - 1));
    __builtin_prefetch(soon);
    __builtin_prefetch(soon + width - 1);
    std::uint64_t *row = rows.data() + number * width, *slot = slot_of(number);
    if (can_add_up(slot, row, width)) {
      slot[kAlignmentAndOccurrences] += row[kAlignmentAndOccurrences] >> 32 << 32;
      for (std::size_t at = kFirstCount; at < width; ++at) {
        const double sum = std::bit_cast<double>(slot[at]) + std::bit_cast<double>(row[at]);
        slot[at] = std::bit_cast<std::uint64_t>(sum);
      }
      continue;
    }
    const bool is_taken = std::any_of(slot + kFirstCount, slot + width, std::identity());
    std::uint64_t* out = rows.data() + evicted * width;
    for (std::size_t at = 0; at < width; ++at) out[at] = std::exchange(slot[at], row[at]);
    evicted += is_taken;
  }
  return evicted;
}

}  // namespace lrhiero
