// The three passes over a batch that count a filtered grammar. Only the last writes any text.
#pragma once

#include "extraction/count_columns.hpp"
#include "extraction/family.hpp"
#include "extraction/row_cache.hpp"
#include "extraction/rule_keys.hpp"
#include "extraction/selection.hpp"

namespace lrhiero {

class RuleScanner {
 public:
  RuleScanner(const Family& family, Selection& selection)
      : family_(family),
        selection_(selection),
        source_words_(family.widest().spellings().source.size()),
        target_words_(family.widest().spellings().target.size()),
        labels_(family.widest().spellings().labels.size()),
        source_lengths_(family.widest().limits.max_source_length + 1) {}

  // Only the rules of the `sample` get a row, but all that fit mark their target sides.
  nb::dict survey(const Batch& batch, const BatchLabels& labels, Round round, Round sample,
                  bool with_occurrences) {
    std::vector<Hash> rule_keys, kept_targets;
    std::vector<std::uint8_t> gaps, members, occurrences, kept;
    {
      nb::gil_scoped_release unlocked;
      RuleKeys keys;
      TextMatcher text(selection_.text);
      family_.scan(
          batch, labels,
          [&](const SentencePair& sentence, auto, const Sites& sites) {
            keys.begin_sentence(sentence);
            text.begin_sentence(sentence.source.words);
            const bool has_new_word = !all_use(sentence.source, source_words_) ||
                                      !all_use(sentence.target, target_words_);
            for (const Site& site : sites.all()) {
              const Rule& rule = site.rule;
              const Hash target = keys.target(rule);
              if (!round.takes(target)) continue;
              const bool fits = text.fits(rule);
              if (fits) kept_targets.push_back(target);
              if (has_new_word) note_words(sentence, rule, site.members);
              note_shape(rule, site.members);
              const Hash key = extend(keys.source(rule), target);
              if (!sample.takes(key)) continue;
              rule_keys.push_back(key);
              gaps.push_back(rule.gap_count);
              members.push_back(site.members);
              // Smoothing tells only small counts apart.
              occurrences.push_back(std::min<std::uint32_t>(site.occurrences, UINT8_MAX));
              kept.push_back(fits);
            }
          },
          with_occurrences);
      selection_.targets().add(kept_targets);
    }
    nb::dict columns;
    columns["rule_key"] = to_python(std::move(rule_keys));
    columns["gaps"] = to_python(std::move(gaps));
    columns["members"] = to_python(std::move(members));
    columns["occurrences"] = to_python(std::move(occurrences));
    columns["is_kept"] = to_python(std::move(kept));
    return columns;
  }

  // Laid out by RowField. With `by_target`, rules that are not kept have no source key, and so add
  // up to one row for each target side.
  nb::object rows(const Batch& batch, const BatchLabels& labels, Round round,
                  std::uint64_t first_row, bool by_target) {
    std::vector<std::uint64_t> rows;
    {
      nb::gil_scoped_release unlocked;
      RuleKeys keys;
      TextMatcher text(selection_.text);
      std::vector<Hash> targets;
      const KeyFilter marks = selection_.targets();
      family_.scan(
          batch, labels,
          [&](const SentencePair& sentence, auto, const Sites& sites) {
            keys.begin_sentence(sentence);
            text.begin_sentence(sentence.source.words);
            targets.clear();
            for (const Site& site : sites.all()) {
              __builtin_prefetch(&marks.word(targets.emplace_back(keys.target(site.rule))));
            }
            const Hash* next = targets.data();
            for (const Site& site : sites.all()) {
              const Hash target = *next++;
              if (!round.takes(target) || !marks.may_have(target)) continue;
              const bool fits = text.fits(site.rule);
              const Hash alignment = fits ? RuleKeys::alignment(sentence, site.rule) : 0;
              rows.push_back(fits ? first_row + site.place : kNotKept);
              rows.push_back(fits || !by_target ? keys.source(site.rule) : 0);
              rows.push_back(target);
              rows.push_back(join(site.occurrences, alignment));
              for (std::size_t member = 0; member < family_.size(); ++member) {
                rows.push_back(std::bit_cast<std::uint64_t>(sites.count(site, member)));
              }
            }
          },
          /*with_counts=*/true);
    }
    return to_python(std::move(rows));
  }

  nb::list spell(const Batch& batch, const BatchLabels& labels,
                 const std::vector<Array<std::int64_t>>& places) const {
    std::vector<Places> wanted(places.begin(), places.end());
    std::vector<RuleCounter> counters(places.size(), RuleCounter(family_.widest().spellings()));
    {
      nb::gil_scoped_release unlocked;
      family_.scan(batch, labels, [&](const SentencePair& sentence, auto, const Sites& sites) {
        for (std::size_t member = 0; member < wanted.size(); ++member) {
          while (const Site* site = wanted[member].next_in(sites)) {
            counters[member].add(sentence, site->rule, 0);
          }
        }
      });
    }
    nb::list tables;
    for (RuleCounter& counter : counters) tables.append(to_python(std::move(counter.counts)));
    return tables;
  }

  nb::tuple usage() const {
    const auto copy = [](std::vector<Members> marks) { return to_python(std::move(marks)); };
    return nb::make_tuple(copy(source_words_), copy(target_words_), copy(labels_),
                          copy(source_lengths_));
  }

 private:
  bool all_use(const Side& side, const std::vector<Members>& users) const {
    const Members all = (1 << family_.size()) - 1;
    return std::ranges::all_of(side.words, [&](int word) { return has_bits(users[word], all); });
  }

  void note_words(const SentencePair& sentence, const Rule& rule, Members members) {
    for_each_symbol(
        rule, &Rule::source,
        [&](int at) { set_bits(source_words_[sentence.source.words[at]], members); }, [](int) {});
    for_each_symbol(
        rule, &Rule::target,
        [&](int at) { set_bits(target_words_[sentence.target.words[at]], members); }, [](int) {});
  }

  void note_shape(const Rule& rule, Members members) {
    for (const Gap& gap : rule.gaps()) set_bits(labels_[gap.label], members);
    set_bits(labels_[rule.label], members);
    set_bits(source_lengths_[rule.source_length()], members);
  }

  Family family_;
  Selection& selection_;
  // For each word, label and length, the members that have it in a rule.
  std::vector<Members> source_words_, target_words_, labels_, source_lengths_;
};

}  // namespace lrhiero
