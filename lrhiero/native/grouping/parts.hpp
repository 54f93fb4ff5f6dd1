// Records of one width, dealt into parts by the high bits of a key.
#pragma once

#include <algorithm>
#include <cstdint>
#include <cstring>
#include <memory>
#include <span>
#include <vector>

namespace lrhiero {

// A part is a chain of equal blocks. It grows without copying, and the blocks that one deal gives
// up serve the next.
class Parts {
 public:
  Parts(std::size_t count, int shift, std::size_t width)
      : parts_(count),
        shift_(shift),
        width_(width),
        block_bytes_(std::max<std::size_t>(1, kBlockBytes / width) * width) {}
  Parts(const Parts&) = delete;

  // Each record holds its key at `key_offset`.
  void add(std::span<const std::uint8_t> records, std::size_t key_offset) {
    for (std::size_t at = 0; at + width_ <= records.size(); at += width_) {
      std::uint64_t key;
      std::memcpy(&key, &records[at + key_offset], sizeof key);
      Part& part = parts_.at(key >> shift_);
      if (part.room == 0) {
        part.next = part.blocks.emplace_back(new std::uint8_t[block_bytes_]).get();
        part.room = block_bytes_;
      }
      std::memcpy(part.next, &records[at], width_);
      part.next += width_;
      part.room -= width_;
    }
  }

  std::size_t bytes(std::size_t index) const {
    const Part& part = parts_.at(index);
    return part.blocks.size() * block_bytes_ - part.room;
  }

  // Empties a part into `output`, which has room for its bytes. Threads may take different parts.
  void take(std::size_t index, std::uint8_t* output) {
    std::size_t left = bytes(index);
    for (const auto& block : parts_[index].blocks) {
      const std::size_t filled = std::min(left, block_bytes_);
      output = std::copy_n(block.get(), filled, output);
      left -= filled;
    }
    parts_[index] = {};
  }

 private:
  static constexpr std::size_t kBlockBytes = 16 << 10;

  struct Part {
    std::uint8_t* next = nullptr;
    std::size_t room = 0;
    std::vector<std::unique_ptr<std::uint8_t[]>> blocks;
  };

  std::vector<Part> parts_;
  int shift_;
  std::size_t width_, block_bytes_;
};

}  // namespace lrhiero
