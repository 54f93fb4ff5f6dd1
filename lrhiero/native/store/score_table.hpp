// Rows of scores: as floats, or quantised, as bytes that each name a level of their column.
#pragma once

#include <cstdint>
#include <span>

namespace lrhiero {

class ScoreTable {
 public:
  static constexpr std::size_t kLevels = 256;

  struct Row {
    const float* values;
    const std::uint8_t* codes;  // Null unless `values` are the levels.

    float operator[](std::size_t column) const {
      return codes ? values[column * kLevels + codes[column]] : values[column];
    }
  };

  ScoreTable(std::size_t width, std::span<const float> values) : width(width), values_(values) {}
  // `levels` holds those of the first column, then those of the second, and so on.
  ScoreTable(std::size_t width, std::span<const std::uint8_t> codes, std::span<const float> levels)
      : width(width), values_(levels), codes_(codes), is_quantized_(true) {}

  bool has_size(std::size_t rows) const {
    if (!is_quantized_) return values_.size() == rows * width;
    return codes_.size() == rows * width && values_.size() == width * kLevels;
  }

  Row operator[](std::size_t row) const {
    if (is_quantized_) return {values_.data(), codes_.data() + row * width};
    return {values_.data() + row * width, nullptr};
  }

  const void* address(std::size_t row) const {
    const auto [values, codes] = (*this)[row];
    return codes ? static_cast<const void*>(codes) : values;
  }

  std::size_t width;

 private:
  std::span<const float> values_;
  std::span<const std::uint8_t> codes_;
  bool is_quantized_ = false;
};

}  // namespace lrhiero
