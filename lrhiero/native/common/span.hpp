// Stretches of a sentence, and the limits that all modules share.
#pragma once

#include <cstdint>

namespace lrhiero {

constexpr int kMaxGaps = 8;

// Word positions from `start` up to but excluding `end`.
struct Span {
  std::int16_t start = 0, end = 0;

  constexpr Span() = default;
  constexpr Span(int start, int end) : start(start), end(end) {}

  constexpr int size() const { return end - start; }
  constexpr bool contains(Span other) const { return start <= other.start && other.end <= end; }
  // Whether the two overlap or have no word between them.
  constexpr bool touches(Span other) const { return start <= other.end && other.start <= end; }
  constexpr std::uint32_t key() const {
    return std::uint32_t{std::uint16_t(start)} << 16 | std::uint16_t(end);
  }
  constexpr bool operator==(const Span&) const = default;
};

enum Orientation : std::uint8_t { kMonotone, kSwap, kDiscontinuous };
constexpr int kOrientations = 3;

}  // namespace lrhiero
