// The memory-mapped tables of a packed model. They are read-only, and shared by all threads.
// Every index that comes from a file is checked, so that a damaged one throws DamagedModel.
#pragma once

#include <array>
#include <string_view>

#include "common/flat_map.hpp"
#include "common/span.hpp"
#include "store/keys.hpp"
#include "store/rule_record.hpp"
#include "store/score_table.hpp"
#include "store/sorted_hashes.hpp"

namespace lrhiero {

using RuleId = std::uint32_t;

class Vocabulary {
 public:
  // Each word is ended by a line feed.
  explicit Vocabulary(std::string_view lines) {
    for (std::size_t end; (end = lines.find('\n')) != lines.npos; lines.remove_prefix(end + 1)) {
      hashes_.push_back(hash_text(lines.substr(0, end)));
      numbers_.insert(hashes_.back(), size());
      words_.push_back(lines.substr(0, end));
    }
  }

  Symbol size() const { return words_.size(); }
  const Symbol* find(Hash word) const { return numbers_.find(word); }
  std::string_view text(Symbol word) const { return words_[checked(word)]; }
  Hash hash(Symbol word) const { return hashes_[checked(word)]; }
  Symbol checked(Symbol word) const {
    if (word < 0 || word >= size()) throw DamagedModel();
    return word;
  }

 private:
  std::vector<std::string_view> words_;
  std::vector<Hash> hashes_;
  FlatMap<Symbol> numbers_;
};

// Where each record starts. One of the two is empty.
struct RecordOffsets {
  std::span<const std::int64_t> wide;
  std::span<const std::uint32_t> narrow;

  std::size_t size() const { return wide.size() + narrow.size(); }
  std::size_t operator[](std::size_t rule) const {
    return wide.empty() ? narrow[rule] : wide[rule];
  }
  const void* address(std::size_t rule) const {
    return wide.empty() ? static_cast<const void*>(&narrow[rule]) : &wide[rule];
  }
};

struct RuleStore {
  Vocabulary vocabulary;
  std::span<const std::uint64_t> filter;
  std::span<const Hash> keys;      // Sorted.
  std::span<const RuleId> by_key;  // The rule of each key.
  ScoreTable features;
  RecordOffsets record_offsets;
  std::span<const std::uint8_t> records;
  int max_source_length;

  static constexpr std::size_t kPrefetchedRules = 6;

  void check_sizes() const {
    if (filter.empty() || by_key.size() != keys.size() ||
        record_offsets.size() != keys.size() + 1 || !features.has_size(keys.size())) {
      throw DamagedModel();
    }
  }

  bool may_have(Hash node) const {
    const std::uint64_t bits = NodeFilter::bits(node);
    return (filter[NodeFilter::word(node, filter.size())] & bits) == bits;
  }

  void prefetch_node(Hash node) const {
    __builtin_prefetch(&filter[NodeFilter::word(node, filter.size())]);
  }

  std::span<const RuleId> rules_at(Hash node) const {
    const std::size_t first = find_sorted(keys, node).place;
    std::size_t end = first;
    while (end < keys.size() && keys[end] == node) ++end;
    return by_key.subspan(first, end - first);
  }

  ScoreTable::Row features_of(RuleId rule) const { return features[checked(rule)]; }

  RecordReader record_of(RuleId rule) const {
    const std::size_t start = record_offsets[checked(rule)];
    if (start > records.size()) throw DamagedModel();
    return RecordReader(records.subspan(start));
  }

  // The rules of a source side lie far apart. Asking for all before using any overlaps the waits.
  void prefetch_features(RuleId rule) const { __builtin_prefetch(features.address(checked(rule))); }
  void prefetch_offset(RuleId rule) const {
    __builtin_prefetch(record_offsets.address(checked(rule)));
  }
  void prefetch_record(RuleId rule) const {
    const std::size_t start = record_offsets[checked(rule)];
    if (start < records.size()) __builtin_prefetch(&records[start]);
  }

  // Most source sides have only a few rules.
  void prefetch_first_rules(std::span<Lookup> nodes) const {
    find_sorted(keys, nodes);
    const auto for_each_place = [&](auto visit) {
      for (const auto [node, first] : nodes) {
        const std::size_t end = std::min(first + kPrefetchedRules, keys.size());
        for (std::size_t at = first; at < end && keys[at] == node; ++at) visit(at);
      }
    };
    for_each_place([&](std::size_t at) { __builtin_prefetch(&by_key[at]); });
    for_each_place([&](std::size_t at) {
      prefetch_features(by_key[at]);
      prefetch_offset(by_key[at]);
    });
    for_each_place([&](std::size_t at) { prefetch_record(by_key[at]); });
  }

  std::size_t checked(RuleId rule) const {
    if (rule >= keys.size()) throw DamagedModel();
    return rule;
  }
};

struct ReorderingStore {
  std::span<const Hash> keys;  // Sorted.
  // A row for each key, and a last one for all other phrase pairs. It has the log probabilities of
  // the orientations to the previous phrase, then to the next.
  ScoreTable scores;

  void check_sizes() const {
    if (!scores.has_size(keys.size() + 1)) throw DamagedModel();
  }

  std::size_t row_of_unseen_pair() const { return keys.size(); }

  static Hash key_of(const RuleRecord& rule, const Vocabulary& vocabulary) {
    PhraseKey phrase;
    for (Symbol symbol : rule.source) {
      is_gap(symbol) ? phrase.source_gap() : phrase.source_word(vocabulary.hash(symbol));
    }
    for (Symbol symbol : rule.target) {
      if (!is_gap(symbol)) phrase.target_word(vocabulary.hash(symbol));
    }
    return phrase.key();
  }

  std::size_t row_of(Lookup found) const { return place_or_end(keys, found); }

  ScoreTable::Row of(const RuleRecord& rule, const Vocabulary& vocabulary) const {
    return scores[row_of(find_sorted(keys, key_of(rule, vocabulary)))];
  }
};

}  // namespace lrhiero
