// Marks the trie nodes of all rules in a packed grammar's filter, as packing would from their text.
#pragma once

#include "extraction/family.hpp"
#include "extraction/marks.hpp"
#include "extraction/rule_keys.hpp"

namespace lrhiero {

class TrieMarker {
 public:
  // The words are as in the text, without the escapes of a table.
  TrieMarker(const Family& family, const Strings& source_words)
      : family_(family),
        words_(hash_texts(view(source_words))),
        labels_(hash_texts(family.widest().spellings().labels)) {}

  void mark(const Batch& batch, const BatchLabels& labels,
            nb::ndarray<std::uint64_t, nb::c_contig, nb::device::cpu> words) const {
    nb::gil_scoped_release unlocked;
    const KeyFilter filter{{words.data(), words.size()}};
    // Most nodes are prefixes that the last rules had too, and the filter fits in no cache.
    std::vector<Hash> recent(1 << 12), waiting(kWaiting);
    std::size_t count = 0;
    const auto add = [&](Hash node) {
      waiting[count] = node;
      count += std::exchange(recent[node & (recent.size() - 1)], node) != node;
      if (count == kWaiting) filter.add({waiting.data(), std::exchange(count, 0)});
      return node;
    };
    family_.scan(batch, labels, [&](const SentencePair& sentence, auto, const Sites& sites) {
      for (const Site& site : sites.all()) {
        const Rule& rule = site.rule;
        Hash node = kRoot;
        for_each_symbol(
            rule, &Rule::source,
            [&](int at) { node = add(after_word(node, words_[sentence.source.words[at]])); },
            [&](int gap) { node = add(after_gap(node, labels_[rule.gap_slots[gap].label])); });
        add(under_label(node, labels_[rule.label]));
      }
    });
    filter.add({waiting.data(), count});
  }

 private:
  static constexpr std::size_t kWaiting = 256;

  Family family_;
  std::vector<Hash> words_, labels_;
};

}  // namespace lrhiero
