// How a packed model finds its rules. The source sides form a trie that is never built: a node is
// the hash of its path, a filter says which nodes exist, and sorted hashes lead to their rules.
#pragma once

#include <algorithm>
#include <span>

#include "common/hash.hpp"

namespace lrhiero {

constexpr Hash kRoot = 0;
constexpr Hash kPlainLabel = hash_text("X");

// Words and labels are given by the hashes of their text.
constexpr Hash after_word(Hash node, Hash word) { return extend(node, word); }
constexpr Hash after_gap(Hash node, Hash label) { return extend(node, label + 1); }
constexpr Hash under_label(Hash node, Hash left_hand_side) {
  return left_hand_side == kPlainLabel ? node : extend(node, left_hand_side + 2);
}

// The key of a rule's phrase pair in the reordering model: outer and target gaps don't count.
class PhraseKey {
 public:
  void source_word(Hash word) {
    if (std::exchange(in_gap_, false)) key_ = after_gap(key_, kPlainLabel);
    key_ = after_word(key_, word);
  }
  void source_gap() { in_gap_ = key_ != kRoot; }
  void target_word(Hash word) { key_ = extend(key_, word + 3); }
  Hash key() const { return key_; }

 private:
  Hash key_ = kRoot;
  bool in_gap_ = false;
};

// A Bloom filter that keeps a key's four bits in one word, so that a test is one memory access.
// A false positive only costs a look-up that finds no rules.
struct NodeFilter {
  static std::size_t word(Hash node, std::size_t words) { return (node >> 32) * words >> 32; }
  static std::uint64_t bits(Hash node) {
    std::uint64_t bits = 0;
    for (int shift = 0; shift < 24; shift += 6) bits |= std::uint64_t{1} << (node >> shift & 63);
    return bits;
  }
};

}  // namespace lrhiero
