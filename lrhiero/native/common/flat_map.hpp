// A map from 64-bit keys, with open addressing. Searches clear one for each stack or chart cell,
// so clearing costs O(1): a slot counts only while it bears the current generation.
#pragma once

#include <cstdint>
#include <utility>
#include <vector>

namespace lrhiero {

template <class Value>
class FlatMap {
 public:
  // The key's value, and whether `value` was just put there. Insertions invalidate references.
  std::pair<Value&, bool> insert(std::uint64_t key, const Value& value) {
    if (2 * size_ >= slots_.size()) grow();
    Slot& slot = slots_[position(key)];
    if (slot.generation == generation_) return {slot.value, false};
    slot = {key, generation_, value};
    ++size_;
    return {slot.value, true};
  }

  const Value* find(std::uint64_t key) const {
    const Slot& slot = slots_[position(key)];
    return slot.generation == generation_ ? &slot.value : nullptr;
  }

  void clear() {
    size_ = 0;
    if (++generation_ == 0) *this = {};
  }

  std::size_t size() const { return size_; }

 private:
  struct Slot {
    std::uint64_t key = 0;
    std::uint32_t generation = 0;
    Value value{};
  };

  std::size_t position(std::uint64_t key) const {
    std::size_t at = key * 0x9e3779b97f4a7c15 >> shift_;
    while (slots_[at].generation == generation_ && slots_[at].key != key) {
      at = (at + 1) & (slots_.size() - 1);
    }
    return at;
  }

  void grow() {
    const auto old = std::exchange(slots_, std::vector<Slot>(2 * slots_.size()));
    --shift_;
    for (const Slot& slot : old) {
      if (slot.generation == generation_) slots_[position(slot.key)] = slot;
    }
  }

  std::vector<Slot> slots_ = std::vector<Slot>(64);
  int shift_ = 64 - 6;
  std::size_t size_ = 0;
  std::uint32_t generation_ = 1;
};

}  // namespace lrhiero
