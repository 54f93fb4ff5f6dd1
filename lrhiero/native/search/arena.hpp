// Memory for one sentence: allocation is a pointer bump, and the blocks serve the next sentence.
#pragma once

#include <algorithm>
#include <memory>
#include <span>
#include <vector>

namespace lrhiero {

template <class T>
class Arena {
 public:
  // The items stay in place until clear(). They hold whatever was there before.
  std::span<T> allocate(std::size_t count) {
    while (block_ < blocks_.size() && used_ + count > blocks_[block_].size()) {
      ++block_;
      used_ = 0;
    }
    if (block_ == blocks_.size()) blocks_.emplace_back(std::max(count, kBlockSize));
    used_ += count;
    return {blocks_[block_].data() + used_ - count, count};
  }

  std::span<T> copy(std::span<const T> items) {
    const std::span<T> place = allocate(items.size());
    std::ranges::copy(items, place.begin());
    return place;
  }

  T* add(const T& item) { return &(allocate(1)[0] = item); }

  void clear() { block_ = used_ = 0; }

 private:
  static constexpr std::size_t kBlockSize = 4096;

  std::vector<std::vector<T>> blocks_;
  std::size_t block_ = 0, used_ = 0;
};

}  // namespace lrhiero
