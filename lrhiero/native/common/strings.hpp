// Columns of strings in Arrow's layout, so that they pass to and from Python without copies.
#pragma once

#include <cstdint>
#include <cstring>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace lrhiero {

struct StringsView {
  std::span<const std::int64_t> offsets;
  std::span<const std::uint8_t> bytes;

  std::size_t size() const { return offsets.size() - 1; }
  std::string_view operator[](std::size_t row) const {
    return {reinterpret_cast<const char*>(bytes.data()) + offsets[row],
            static_cast<std::size_t>(offsets[row + 1] - offsets[row])};
  }
};

// Builds each row from tokens, with single spaces between them.
class StringsBuilder {
 public:
  void begin_token() {
    if (size_ > offsets.back()) append(' ');
  }
  void append(std::string_view text) { std::memcpy(claim(text.size()), text.data(), text.size()); }
  void append(char letter) { *claim(1) = letter; }
  void append_number(int number) {
    if (number >= 10) [[unlikely]]
      append(std::to_string(number / 10));
    append(char('0' + number % 10));
  }
  void add_token(std::string_view token) {
    begin_token();
    append(token);
  }
  void add_link(int source, int target) {
    begin_token();
    if (source < 10 && target < 10) {
      const char link[] = {char('0' + source), '-', char('0' + target)};
      return append({link, sizeof link});
    }
    append_number(source);
    append('-');
    append_number(target);
  }
  // The row that is being built.
  std::string_view row() const {
    const auto* text = reinterpret_cast<const char*>(bytes_.data());
    return {text + offsets.back(), text + size_};
  }
  void drop_row() { size_ = offsets.back(); }
  void end_row() { offsets.push_back(size_); }

  std::vector<std::uint8_t> release_bytes() {
    bytes_.resize(size_);
    return std::move(bytes_);
  }

  std::vector<std::int64_t> offsets{0};

 private:
  // Tokens are a few bytes each, and vector::insert costs more than copying them.
  std::uint8_t* claim(std::int64_t count) {
    if ((size_ += count) > std::ssize(bytes_)) [[unlikely]]
      bytes_.resize(2 * size_);
    return bytes_.data() + size_ - count;
  }

  std::vector<std::uint8_t> bytes_ = std::vector<std::uint8_t>(64);
  std::int64_t size_ = 0;
};

template <class Visit>
void for_each_token(std::string_view text, Visit visit) {
  while (!text.empty()) {
    const std::size_t length = std::min(text.find(' '), text.size());
    if (length > 0) visit(text.substr(0, length));
    text.remove_prefix(std::min(length + 1, text.size()));
  }
}

}  // namespace lrhiero
