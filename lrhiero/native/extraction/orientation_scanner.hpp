// The three passes over a batch that count a filtered reordering model.
#pragma once

#include "extraction/count_columns.hpp"
#include "extraction/family.hpp"
#include "extraction/orientation_counter.hpp"
#include "extraction/rule_keys.hpp"
#include "extraction/selection.hpp"

namespace lrhiero {

class OrientationScanner {
 public:
  OrientationScanner(const Family& family, Selection& selection, bool by_words)
      : family_(family), selection_(selection), by_words_(by_words) {}

  void survey(const Batch& batch) {
    nb::gil_scoped_release unlocked;
    RuleKeys keys;
    TextMatcher text(selection_.text);
    std::vector<Hash> targets;
    family_.scan(batch, {}, [&](const SentencePair& sentence, auto, const Sites& sites) {
      keys.begin_sentence(sentence);
      text.begin_sentence(sentence.source.words);
      for (const Site& site : sites.all()) {
        if (!text.fits_without_outer_gaps(site.rule)) continue;
        targets.push_back(keys.target(target_words(site.rule)));
      }
    });
    selection_.targets().add(targets);
  }

  nb::tuple rows(const Batch& batch, Round round) {
    std::vector<Hash> source_keys, target_keys;
    std::vector<std::int64_t> places, totals(2 * kOrientations);
    std::vector<std::uint8_t> previous, next;
    {
      nb::gil_scoped_release unlocked;
      RuleKeys keys;
      TextMatcher text(selection_.text);
      OrientationCounter counter(family_.widest().spellings(), by_words_);
      family_.scan(batch, {}, [&](const SentencePair& sentence, auto tight, const Sites& sites) {
        keys.begin_sentence(sentence);
        text.begin_sentence(sentence.source.words);
        counter.begin_sentence(sentence, tight);
        for (const Site& site : sites.all()) {
          const Hash target = keys.target(target_words(site.rule));
          if (!round.takes(target)) continue;
          // Counting hides the wait for memory.
          __builtin_prefetch(&selection_.targets().word(target));
          const auto pair = counter.orient(sentence, site.rule);
          if (!pair) continue;
          ++totals[pair->previous];
          ++totals[kOrientations + pair->next];
          if (!selection_.targets().may_have(target)) continue;
          source_keys.push_back(pair->source_key);
          target_keys.push_back(pair->target_key);
          places.push_back(text.fits_without_outer_gaps(site.rule) ? site.place : kNotKept);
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
    return nb::make_tuple(columns, to_python(std::move(totals)));
  }

  nb::dict spell(const Batch& batch, const Array<std::int64_t>& places) const {
    Places wanted(places);
    OrientationCounter counter(family_.widest().spellings(), false);
    {
      nb::gil_scoped_release unlocked;
      family_.scan(batch, {}, [&](const SentencePair& sentence, auto, const Sites& sites) {
        counter.begin_sentence(sentence, {});
        while (const Site* site = wanted.next_in(sites)) counter.add(sentence, site->rule);
      });
    }
    return phrase_columns(counter.counts);
  }

 private:
  Family family_;
  Selection& selection_;
  bool by_words_;
};

}  // namespace lrhiero
