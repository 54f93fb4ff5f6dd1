// From the text of a grammar table to records, keys and a vocabulary.
#pragma once

#include <string>

#include "common/flat_map.hpp"
#include "common/strings.hpp"
#include "store/keys.hpp"
#include "store/rule_record.hpp"

namespace lrhiero {

struct PackedRules {
  std::vector<Hash> keys;
  std::vector<std::int64_t> record_ends;
  RecordWriter records;
};

class RulePacker {
 public:
  // Marks every trie node in `filter`. Throws std::invalid_argument for a malformed rule.
  PackedRules pack(StringsView left_hand_sides, StringsView sources, StringsView targets,
                   StringsView alignments, std::span<std::uint64_t> filter);

  std::string vocabulary;  // Words and labels, each ended by a line feed.
  std::size_t rules = 0, rules_outside_gnf = 0, max_source_length = 0;

 private:
  Hash read_source(std::string_view source);
  void read_target(std::string_view target);
  void read_links(std::string_view alignment);
  Symbol number(std::string_view text, Hash hash);

  FlatMap<Symbol> numbers_;
  RuleRecord record_;
  std::vector<Hash> nodes_;
};

Hash phrase_key(std::string_view source, std::string_view target);

}  // namespace lrhiero
