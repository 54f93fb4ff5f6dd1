// Bits that any thread may set. They are never cleared, so the order of setting changes nothing.
#pragma once

#include <vector>

#include "store/keys.hpp"

namespace lrhiero {

template <class Bits>
bool has_bits(const Bits& word, Bits bits) {
  return (__atomic_load_n(&word, __ATOMIC_RELAXED) & bits) == bits;
}

template <class Bits>
void set_bits(Bits& word, Bits bits) {
  if (!has_bits(word, bits)) __atomic_fetch_or(&word, bits, __ATOMIC_RELAXED);
}

// A Bloom filter, laid out as that of a packed grammar.
struct KeyFilter {
  static constexpr std::size_t kLookahead = 16;

  std::span<std::uint64_t> words;

  bool may_have(Hash key) const { return has_bits(word(key), NodeFilter::bits(key)); }
  void add(Hash key) const { set_bits(word(key), NodeFilter::bits(key)); }
  // In a loop of its own, the cache misses overlap.
  void add(std::span<const Hash> keys) const {
    for (std::size_t at = 0; at < keys.size() + kLookahead; ++at) {
      if (at < keys.size()) __builtin_prefetch(&word(keys[at]));
      if (at >= kLookahead) add(keys[at - kLookahead]);
    }
  }
  std::uint64_t& word(Hash key) const { return words[NodeFilter::word(key, words.size())]; }
};

}  // namespace lrhiero
