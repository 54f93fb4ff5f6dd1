// Search among sorted hashes. They are spread evenly, so their values tell their places, and a few
// corrections take the place of some twenty steps of bisection.
#pragma once

#include <algorithm>
#include <span>

#include "common/hash.hpp"

namespace lrhiero {

struct Lookup {
  Hash key;
  std::size_t place = 0;  // The first whose hash is not below `key`, once it is found.
};

// Each step waits for memory, so all look-ups take it together and their waits overlap.
inline void find_sorted(std::span<const Hash> hashes, std::span<Lookup> lookups) {
  if (hashes.empty()) return;
  const double last = hashes.size() - 1, density = hashes.size() * 0x1p-64;
  for (auto& [key, place] : lookups) place = std::min(key * density, last);
  for (int step = 0; step < 3; ++step) {
    for (auto& [key, place] : lookups) {
      place = std::clamp(place + (double(key) - double(hashes[place])) * density, 0.0, last);
      __builtin_prefetch(&hashes[place]);
    }
  }
  for (auto& [key, place] : lookups) {
    std::size_t low = place, high = place;
    for (std::size_t stride = 2; low > 0 && hashes[low] >= key; stride *= 2) {
      low -= std::min(low, stride);
    }
    for (std::size_t stride = 2; high < hashes.size() && hashes[high] < key; stride *= 2) {
      high = std::min(hashes.size(), high + stride);
    }
    place = std::lower_bound(hashes.begin() + low, hashes.begin() + high, key) - hashes.begin();
  }
}

inline Lookup find_sorted(std::span<const Hash> hashes, Hash key) {
  Lookup lookup{key};
  find_sorted(hashes, {&lookup, 1});
  return lookup;
}

// The number of hashes stands for a key that is not among them.
inline std::size_t place_or_end(std::span<const Hash> hashes, Lookup found) {
  const bool is_there = found.place < hashes.size() && hashes[found.place] == found.key;
  return is_there ? found.place : hashes.size();
}

}  // namespace lrhiero
