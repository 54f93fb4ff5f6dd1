// The pass over a batch that counts the orientations of a selected grammar's phrase pairs.
#pragma once

#include "extraction/family.hpp"
#include "extraction/orientation_counter.hpp"
#include "extraction/rule_keys.hpp"
#include "store/keys.hpp"

namespace lrhiero {

// Gives each side of a phrase pair the key that packing would give it from a rule's text.
class PairScanner {
 public:
  // The words are as in the text, without the escapes of a table.
  PairScanner(const Family& family, const Strings& source_words, const Strings& target_words,
              bool by_words)
      : family_(family),
        source_words_(hash_texts(view(source_words))),
        target_words_(hash_texts(view(target_words))),
        by_words_(by_words) {}

  nb::dict keys(const Batch& batch) const {
    std::vector<Hash> source_keys, target_keys;
    std::vector<std::int64_t> places;
    std::vector<std::uint8_t> previous, next;
    {
      nb::gil_scoped_release unlocked;
      OrientationCounter counter(family_.widest().spellings(), by_words_);
      family_.scan(batch, {}, [&](const SentencePair& sentence, auto tight, const Sites& sites) {
        counter.begin_sentence(sentence, tight);
        for (const Site& site : sites.all()) {
          const auto pair = counter.orient(sentence, site.rule);
          if (!pair) continue;
          source_keys.push_back(source_key(sentence.source, site.rule));
          target_keys.push_back(target_key(sentence.target, site.rule));
          places.push_back(site.place);
          previous.push_back(pair->previous);
          next.push_back(pair->next);
        }
      });
    }
    nb::dict columns;
    columns["source_key"] = to_python(std::move(source_keys));
    columns["target_key"] = to_python(std::move(target_keys));
    columns["place"] = to_python(std::move(places));
    columns["previous"] = to_python(std::move(previous));
    columns["next"] = to_python(std::move(next));
    return columns;
  }

 private:
  Hash source_key(const Side& side, const Rule& rule) const {
    PhraseKey phrase;
    for_each_symbol(
        rule, &Rule::source, [&](int at) { phrase.source_word(source_words_[side.words[at]]); },
        [&](int) { phrase.source_gap(); });
    return phrase.key();
  }

  Hash target_key(const Side& side, const Rule& rule) const {
    PhraseKey phrase;
    const Span words = target_words(rule);
    for (int at = words.start; at < words.end; ++at) {
      phrase.target_word(target_words_[side.words[at]]);
    }
    return phrase.key();
  }

  Family family_;
  std::vector<Hash> source_words_, target_words_;
  bool by_words_;
};

}  // namespace lrhiero
