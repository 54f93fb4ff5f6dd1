// Columns of strings in Arrow's layout, so that they pass to and from Python without copies.
#pragma once

#include <cstdint>
#include <span>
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
struct StringsBuilder {
  std::vector<std::int64_t> offsets{0};
  std::vector<std::uint8_t> bytes;

  void begin_token() {
    if (std::ssize(bytes) > offsets.back()) bytes.push_back(' ');
  }
  void append(std::string_view text) { bytes.insert(bytes.end(), text.begin(), text.end()); }
  void append(char letter) { bytes.push_back(letter); }
  void append_number(int number) {
    if (number >= 10) append_number(number / 10);
    bytes.push_back('0' + number % 10);
  }
  void add_token(std::string_view token) {
    begin_token();
    append(token);
  }
  void end_row() { offsets.push_back(std::ssize(bytes)); }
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
