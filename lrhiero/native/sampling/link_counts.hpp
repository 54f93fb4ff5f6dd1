// How often one target word is linked with each source word.
#pragma once

#include <cstdint>
#include <utility>
#include <vector>

namespace lrhiero::sampling {

// A token asks for its count with every word of the other sentence, and most answers are 0. So
// each target word has a table of its own, which stays in the cache meanwhile, and a query reads
// one cache line without a branch. A bucket never overflows into the next: the table grows.
class LinkCounts {
 public:
  std::int32_t of(std::uint32_t word) const {
    const Bucket& bucket = buckets_[place(word)];
    std::int32_t count = 0;
#pragma GCC unroll 1  // Unrolled first, the loop would not be vectorised.
    for (int slot = 0; slot < kSlots; ++slot)
      count += bucket.counts[slot] & -(bucket.words[slot] == word);
    return count;
  }

  void add(std::uint32_t word, std::int32_t change) {
    while (!try_add(word, change)) grow();
  }

  void prefetch() const { __builtin_prefetch(buckets_.data()); }

 private:
  static constexpr int kSlots = 8;

  struct alignas(64) Bucket {
    std::uint32_t words[kSlots]{};
    std::int32_t counts[kSlots]{};  // A slot with a count of 0 is free.
  };

  std::size_t place(std::uint32_t word) const {
    return std::uint64_t{word * 0x9E3779B1u} * buckets_.size() >> 32;
  }

  bool try_add(std::uint32_t word, std::int32_t change) {
    Bucket& bucket = buckets_[place(word)];
    int chosen = -1;
    for (int slot = 0; slot < kSlots; ++slot) {
      if (bucket.counts[slot] == 0) {
        chosen = slot;
      } else if (bucket.words[slot] == word) {
        chosen = slot;
        break;
      }
    }
    if (chosen < 0) return false;
    bucket.words[chosen] = word;
    bucket.counts[chosen] += change;
    return true;
  }

  void grow() {
    for (const Bucket& old : std::exchange(buckets_, std::vector<Bucket>(2 * buckets_.size())))
      for (int slot = 0; slot < kSlots; ++slot)
        if (old.counts[slot]) try_add(old.words[slot], old.counts[slot]);
  }

  std::vector<Bucket> buckets_ = std::vector<Bucket>(1);
};

}  // namespace lrhiero::sampling
