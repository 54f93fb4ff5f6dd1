// The memory-mapped tables of a packed model. They are read-only, and shared by all threads.
// Every index that comes from a file is checked, so that a damaged one throws DamagedModel.
#pragma once

#include <array>
#include <string_view>

#include "common/flat_map.hpp"
#include "common/span.hpp"
#include "search/sorted_hashes.hpp"
#include "store/keys.hpp"
#include "store/rule_record.hpp"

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

struct RuleStore {
  Vocabulary vocabulary;
  std::span<const std::uint64_t> filter;
  std::span<const Hash> keys;      // Sorted.
  std::span<const RuleId> by_key;  // The rule of each key.
  std::span<const float> features;
  std::span<const std::int64_t> record_offsets;
  std::span<const std::uint8_t> records;
  std::size_t feature_count;
  int max_source_length;

  void check_sizes() const {
    if (filter.empty() || by_key.size() != keys.size() ||
        record_offsets.size() != keys.size() + 1 ||
        features.size() != keys.size() * feature_count) {
      throw DamagedModel();
    }
  }

  bool may_have(Hash node) const {
    const std::uint64_t bits = NodeFilter::bits(node);
    return (filter[NodeFilter::word(node, filter.size())] & bits) == bits;
  }

  std::span<const RuleId> rules_at(Hash node) const {
    const std::size_t first = find_sorted(keys, node).place;
    std::size_t end = first;
    while (end < keys.size() && keys[end] == node) ++end;
    return by_key.subspan(first, end - first);
  }

  std::span<const float> features_of(RuleId rule) const {
    return features.subspan(checked(rule) * feature_count, feature_count);
  }

  RecordReader record_of(RuleId rule) const {
    const std::size_t start = record_offsets[checked(rule)];
    if (start > records.size()) throw DamagedModel();
    return RecordReader(records.subspan(start));
  }

  // The rules of a source side lie far apart. Asking for all before using any overlaps the waits.
  void prefetch_features(RuleId rule) const { __builtin_prefetch(features_of(rule).data()); }
  void prefetch_offset(RuleId rule) const { __builtin_prefetch(&record_offsets[checked(rule)]); }
  void prefetch_record(RuleId rule) const {
    const std::size_t start = record_offsets[checked(rule)];
    if (start < records.size()) __builtin_prefetch(&records[start]);
  }

  std::size_t checked(RuleId rule) const {
    if (rule >= keys.size()) throw DamagedModel();
    return rule;
  }
};

// Log probabilities of the orientations to the previous phrase, then to the next.
using OrientationScores = std::span<const float, 2 * kOrientations>;

struct ReorderingStore {
  std::span<const Hash> keys;  // Sorted.
  // A row for each key, and a last one for all other phrase pairs.
  std::span<const float> scores;

  void check_sizes() const {
    if (scores.size() != (keys.size() + 1) * OrientationScores::extent) throw DamagedModel();
  }

  OrientationScores of_unseen_pair() const { return scores.last<OrientationScores::extent>(); }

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

  OrientationScores of(Lookup found) const {
    const auto [key, row] = found;
    if (row == keys.size() || keys[row] != key) return of_unseen_pair();
    return scores.subspan(row * OrientationScores::extent).first<OrientationScores::extent>();
  }

  OrientationScores of(const RuleRecord& rule, const Vocabulary& vocabulary) const {
    return of(find_sorted(keys, key_of(rule, vocabulary)));
  }
};

}  // namespace lrhiero
