// A rule's text as bytes: its target side, source side, left-hand side and links, as numbers of
// seven bits a byte. The target comes first, since search reads nothing else.
#pragma once

#include <cstdint>
#include <span>
#include <stdexcept>
#include <vector>

namespace lrhiero {

// A word is its index in the vocabulary. A gap is negative: the complement of its label's index on
// the source side, and of its 0-based place in source order on the target side.
using Symbol = std::int32_t;

constexpr bool is_gap(Symbol symbol) { return symbol < 0; }

struct RuleRecord {
  std::vector<Symbol> target, source;
  Symbol left_hand_side = 0;
  std::vector<Symbol> links;  // Source and target places, by turns.
};

struct DamagedModel : std::runtime_error {
  DamagedModel() : std::runtime_error("the packed grammar is damaged") {}
};

class RecordWriter {
 public:
  void write(const RuleRecord& record) {
    write(record.target);
    write(record.source);
    write(record.left_hand_side);
    write(record.links);
  }

  std::vector<std::uint8_t> bytes;

 private:
  void write(std::span<const Symbol> symbols) {
    write(Symbol(symbols.size()));
    for (Symbol symbol : symbols) write(symbol);
  }
  void write(Symbol symbol) {
    std::uint32_t number = is_gap(symbol) ? 2u * ~symbol + 1 : 2u * symbol;
    for (; number >= 128; number >>= 7) bytes.push_back(number | 128);
    bytes.push_back(number);
  }
};

class RecordReader {
 public:
  explicit RecordReader(std::span<const std::uint8_t> bytes) : bytes_(bytes) {}

  void read(RuleRecord& record) {
    read(record.target);
    read(record.source);
    record.left_hand_side = read_symbol();
    read(record.links);
  }
  void read(std::vector<Symbol>& symbols) {
    symbols.clear();
    for (Symbol left = read_symbol(); left > 0; --left) symbols.push_back(read_symbol());
  }

 private:
  Symbol read_symbol() {
    std::uint32_t number = 0;
    for (int shift = 0;; shift += 7) {
      if (position_ == bytes_.size() || shift > 28) throw DamagedModel();
      const std::uint32_t byte = bytes_[position_++];
      number |= (byte & 127) << shift;
      if (byte < 128) return number & 1 ? ~Symbol(number >> 1) : Symbol(number >> 1);
    }
  }

  std::span<const std::uint8_t> bytes_;
  std::size_t position_ = 0;
};

// Whether a target side is one word or more, and then only gaps.
inline bool is_in_gnf(std::span<const Symbol> target) {
  for (std::size_t index = 1; index < target.size(); ++index) {
    if (is_gap(target[index - 1]) && !is_gap(target[index])) return false;
  }
  return !target.empty() && !is_gap(target[0]);
}

}  // namespace lrhiero
