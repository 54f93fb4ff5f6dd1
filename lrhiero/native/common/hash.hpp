// 64-bit hashes that stand in for sequences. Stored models hold them: a change is a new format.
#pragma once

#include <cstdint>
#include <string_view>
#include <utility>

namespace lrhiero {

using Hash = std::uint64_t;

// The hash of a sequence that ends in `value`, given the hash of what comes before it.
constexpr Hash extend(Hash before, std::uint64_t value) {
  Hash mixed = (before + 0x9e3779b97f4a7c15) * 0xbf58476d1ce4e5b9;
  mixed = (mixed ^ (mixed >> 31) ^ value) * 0x94d049bb133111eb;
  return mixed ^ (mixed >> 29);
}

constexpr Hash hash_text(std::string_view text) {
  Hash hash = text.size();
  std::uint64_t block = 0;
  for (std::size_t index = 0; index < text.size(); ++index) {
    block = block << 8 | static_cast<unsigned char>(text[index]);
    if (index % 8 == 7) hash = extend(hash, std::exchange(block, 0));
  }
  return extend(hash, block);
}

constexpr std::uint64_t join(std::uint32_t high, std::uint32_t low) {
  return std::uint64_t{high} << 32 | low;
}

}  // namespace lrhiero
