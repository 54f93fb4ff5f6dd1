// Keys that tell rules apart as their text would, without spelling them.
#pragma once

#include "common/hash.hpp"
#include "common/strings.hpp"
#include "extraction/sentence_pair.hpp"

namespace lrhiero {

// What the keys of a packed model are made of.
inline std::vector<Hash> hash_texts(StringsView texts) {
  std::vector<Hash> hashes;
  for (std::size_t row = 0; row < texts.size(); ++row) hashes.push_back(hash_text(texts[row]));
  return hashes;
}

class RuleKeys {
 public:
  void begin_sentence(const SentencePair& sentence) {
    source_.prepare(sentence.source.words);
    target_.prepare(sentence.target.words);
  }

  Hash source(const Rule& rule) const {
    Hash key = rule.label;
    for_each_part(
        rule, &Rule::source, [&](Span run) { key = extend(key, source_.of(run)); },
        [&](int index) { key = extend(key, rule.gap_slots[index].label); });
    return key;
  }

  Hash target(const Rule& rule) const {
    Hash key = 0;
    for_each_part(
        rule, &Rule::target, [&](Span run) { key = extend(key, target_.of(run)); },
        [&](int index) { key = extend(key, index); });
    return key;
  }

  Hash target(Span words) const { return extend(0, target_.of(words)); }

  static Hash alignment(const SentencePair& sentence, const Rule& rule) {
    Hash key = 0;
    int symbol = 0;
    for_each_symbol(
        rule, &Rule::source,
        [&](int position) {
          for (int target : sentence.targets_of(position)) {
            key = extend(key, join(symbol, target_symbol(rule, target)));
          }
          ++symbol;
        },
        [&](int) { ++symbol; });
    return key;
  }

 private:
  // Polynomial hashes of prefixes, so that a run costs the same whatever its length.
  struct Runs {
    static constexpr Hash kBase = 0xd1342543de82ef95;
    std::vector<Hash> before{0}, powers{1};

    void prepare(std::span<const std::int32_t> words) {
      before.resize(1);
      for (int word : words) before.push_back(before.back() * kBase + extend(0, word));
      while (powers.size() < before.size()) powers.push_back(powers.back() * kBase);
    }
    Hash of(Span run) const { return before[run.end] - before[run.start] * powers[run.size()]; }
  };

  static int target_symbol(const Rule& rule, int position) {
    int symbol = position - rule.target.start;
    for (const Gap& gap : rule.gaps()) {
      if (gap.target.start < position) symbol -= gap.target.size() - 1;
    }
    return symbol;
  }

  Runs source_, target_;
};

}  // namespace lrhiero
