#include "packing/rule_packer.hpp"

#include <charconv>

#include "common/span.hpp"

namespace lrhiero {
namespace {

constexpr std::size_t kMaxSideLength = 1000;

void require(bool holds, const char* otherwise) {
  if (!holds) throw std::invalid_argument(otherwise);
}

// -1 unless the text is a number and nothing else.
int parse_number(std::string_view text) {
  int number = -1;
  const auto end = text.data() + text.size();
  return std::from_chars(text.data(), end, number).ptr == end ? number : -1;
}

// Calls word(text) or gap(label, number), as lrhiero/grammar/symbols.py spells them.
template <class VisitWord, class VisitGap>
void read_side(std::string_view side, VisitWord word, VisitGap gap) {
  for_each_token(side, [&](std::string_view token) {
    if (token.back() != ']') return word(token);
    const std::size_t bracket = token.find_first_not_of('\\');
    if (token[bracket] != '[' || token.size() < bracket + 3) return word(token);
    if (bracket > 0) return word(token.substr(1));
    const std::size_t comma = token.rfind(',');
    require(comma != token.npos, "a gap has no number");
    gap(token.substr(1, comma - 1),
        parse_number(token.substr(comma + 1, token.size() - comma - 2)));
  });
}

}  // namespace

PackedRules RulePacker::pack(StringsView left_hand_sides, StringsView sources, StringsView targets,
                             StringsView alignments, std::span<std::uint64_t> filter) {
  PackedRules packed;
  nodes_.clear();
  for (std::size_t row = 0; row < sources.size(); ++row, ++rules) {
    const Hash label = hash_text(left_hand_sides[row]);
    record_.left_hand_side = number(left_hand_sides[row], label);
    packed.keys.push_back(under_label(read_source(sources[row]), label));
    if (label != kPlainLabel) nodes_.push_back(packed.keys.back());
    read_target(targets[row]);
    read_links(alignments[row]);
    packed.records.write(record_);
    packed.record_ends.push_back(packed.records.bytes.size());
    rules_outside_gnf += !is_in_gnf(record_.target) || std::ranges::all_of(record_.source, is_gap);
    max_source_length = std::max(max_source_length, record_.source.size());
  }
  // In a loop of its own, the cache misses overlap.
  for (Hash node : nodes_) filter[NodeFilter::word(node, filter.size())] |= NodeFilter::bits(node);
  return packed;
}

Hash RulePacker::read_source(std::string_view source) {
  record_.source.clear();
  Hash node = kRoot;
  int gaps = 0;
  read_side(
      source,
      [&](std::string_view word) {
        const Hash hash = hash_text(word);
        record_.source.push_back(number(word, hash));
        nodes_.push_back(node = after_word(node, hash));
      },
      [&](std::string_view label, int gap_number) {
        require(gap_number == ++gaps, "the source gaps are not numbered 1, 2, ... in order");
        const Hash hash = hash_text(label);
        record_.source.push_back(~number(label, hash));
        nodes_.push_back(node = after_gap(node, hash));
      });
  require(gaps <= kMaxGaps, "the rule has more than 8 gaps");
  require(std::ssize(record_.source) > std::min(gaps, 1), "the source side is empty or a lone gap");
  require(record_.source.size() <= kMaxSideLength, "the source side has more than 1000 symbols");
  return node;
}

void RulePacker::read_target(std::string_view target) {
  record_.target.clear();
  unsigned unused = (1u << std::ranges::count_if(record_.source, is_gap)) - 1;
  const char* const mismatch = "the two sides don't have the same gaps";
  read_side(
      target,
      [&](std::string_view word) { record_.target.push_back(number(word, hash_text(word))); },
      [&](std::string_view, int gap_number) {
        require(gap_number >= 1 && gap_number <= kMaxGaps, mismatch);
        require(unused >> (gap_number - 1) & 1, mismatch);
        unused ^= 1u << (gap_number - 1);
        record_.target.push_back(~(gap_number - 1));
      });
  require(unused == 0, mismatch);
  require(record_.target.size() <= kMaxSideLength, "the target side has more than 1000 symbols");
}

void RulePacker::read_links(std::string_view alignment) {
  record_.links.clear();
  for_each_token(alignment, [&](std::string_view link) {
    const std::size_t dash = link.find('-');
    require(dash != link.npos, "a link is not of the form 0-1");
    const int source = parse_number(link.substr(0, dash));
    const int target = parse_number(link.substr(dash + 1));
    require(source >= 0 && source < std::ssize(record_.source) && target >= 0 &&
                target < std::ssize(record_.target),
            "a link points outside the rule");
    if (is_gap(record_.source[source]) || is_gap(record_.target[target])) return;
    record_.links.push_back(source);
    record_.links.push_back(target);
  });
}

Symbol RulePacker::number(std::string_view text, Hash hash) {
  const auto [symbol, is_new] = numbers_.insert(hash, numbers_.size());
  if (is_new) {
    require(text.find('\n') == text.npos, "a word holds a line feed");
    vocabulary.append(text).push_back('\n');
  }
  return symbol;
}

Hash phrase_key(std::string_view source, std::string_view target) {
  PhraseKey key;
  read_side(
      source, [&](std::string_view word) { key.source_word(hash_text(word)); },
      [&](std::string_view, int) { key.source_gap(); });
  read_side(
      target, [&](std::string_view word) { key.target_word(hash_text(word)); },
      [](std::string_view, int) {});
  return key.key();
}

}  // namespace lrhiero
