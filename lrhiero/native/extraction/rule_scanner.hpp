// The three passes over a batch that count a filtered grammar. Only the last writes any text.
#pragma once

#include "extraction/count_columns.hpp"
#include "extraction/family.hpp"
#include "extraction/rule_keys.hpp"
#include "extraction/selection.hpp"
#include "extraction/sites.hpp"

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

  // These two give a row for each site.

  nb::dict survey(const Batch& batch, const BatchLabels& labels, Round round) {
    std::vector<Hash> rule_keys, kept_targets;
    std::vector<std::uint8_t> gaps, members, occurrences;
    const auto add_row = [&](const Seen& seen) {
      const Rule& rule = seen.occurrence.rule;
      if (seen.text.fits(rule)) kept_targets.push_back(seen.target_key);
      if (seen.has_new_word) note_words(seen.sentence, rule, seen.occurrence.members);
      note_shape(rule, seen.occurrence.members);
      rule_keys.push_back(extend(seen.keys.source(rule), seen.target_key));
      gaps.push_back(rule.gap_count);
      members.push_back(seen.occurrence.members);
      occurrences.push_back(0);
      return true;
    };
    // Smoothing tells only small counts apart.
    scan(batch, labels, round, add_row, [&](std::size_t row, const Occurrence&) {
      occurrences[row] += occurrences[row] < UINT8_MAX;
    });
    selection_.targets().add(kept_targets);
    nb::dict columns;
    columns["rule_key"] = to_python(std::move(rule_keys));
    columns["gaps"] = to_python(std::move(gaps));
    columns["members"] = to_python(std::move(members));
    columns["occurrences"] = to_python(std::move(occurrences));
    return columns;
  }

  nb::dict rows(const Batch& batch, const BatchLabels& labels, Round round) {
    std::vector<Hash> source_keys, target_keys, alignment_keys;
    std::vector<std::int64_t> places;
    std::vector<std::uint32_t> occurrences;
    std::vector<double> counts;
    const auto add_row = [&](const Seen& seen) {
      if (!selection_.targets().may_have(seen.target_key)) return false;
      const Rule& rule = seen.occurrence.rule;
      const bool is_kept = seen.text.fits(rule);
      source_keys.push_back(seen.keys.source(rule));
      target_keys.push_back(seen.target_key);
      alignment_keys.push_back(is_kept ? RuleKeys::alignment(seen.sentence, rule) : 0);
      places.push_back(is_kept ? seen.occurrence.place : kNotKept);
      occurrences.push_back(0);
      counts.resize(counts.size() + family_.size());
      return true;
    };
    scan(batch, labels, round, add_row, [&](std::size_t row, const Occurrence& seen) {
      ++occurrences[row];
      for (std::size_t member = 0; member < family_.size(); ++member) {
        if (seen.members >> member & 1)
          counts[row * family_.size() + member] += 1.0 / seen.sharers[member];
      }
    });
    nb::dict columns;
    columns["source_key"] = to_python(std::move(source_keys));
    columns["target_key"] = to_python(std::move(target_keys));
    columns["alignment_key"] = to_python(std::move(alignment_keys));
    columns["place"] = to_python(std::move(places));
    columns["occurrences"] = to_python(std::move(occurrences));
    columns["counts"] = to_python(std::move(counts));
    return columns;
  }

  nb::list spell(const Batch& batch, const BatchLabels& labels,
                 const std::vector<Array<std::int64_t>>& places) const {
    std::vector<Places> wanted(places.begin(), places.end());
    std::vector<RuleCounter> counters(places.size(), RuleCounter(family_.widest().spellings()));
    {
      nb::gil_scoped_release unlocked;
      family_.scan(
          batch, labels, [](const auto&...) {},
          [&](const SentencePair& sentence, const Occurrence& seen) {
            for (std::size_t member = 0; member < wanted.size(); ++member) {
              if (wanted[member].take(seen.place)) counters[member].add(sentence, seen.rule, 0);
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
  struct Seen {
    const SentencePair& sentence;
    const Occurrence& occurrence;
    Hash target_key;
    const RuleKeys& keys;
    const TextMatcher& text;
    bool has_new_word;  // Whether the sentence has one that some member is not yet known to use.
  };

  // Calls add_row(seen) for each new site, and count(row, occurrence) if that returned true.
  template <class AddRow, class Count>
  void scan(const Batch& batch, const BatchLabels& labels, Round round, AddRow add_row,
            Count count) const {
    nb::gil_scoped_release unlocked;
    constexpr std::uint32_t kNoRow = ~std::uint32_t{0};
    std::uint32_t rows = 0;
    Sites sites;
    RuleKeys keys;
    TextMatcher text(selection_.text);
    bool has_new_word = false;
    family_.scan(
        batch, labels,
        [&](const SentencePair& sentence, const auto&) {
          sites.begin_sentence();
          keys.begin_sentence(sentence);
          text.begin_sentence(sentence.source.words);
          has_new_word =
              !all_use(sentence.source, source_words_) || !all_use(sentence.target, target_words_);
        },
        [&](const SentencePair& sentence, const Occurrence& occurrence) {
          const auto [row, is_new] = sites.insert(occurrence, kNoRow);
          if (is_new) {
            const Hash target = keys.target(occurrence.rule);
            const Seen seen{sentence, occurrence, target, keys, text, has_new_word};
            if (round.takes(target) && add_row(seen)) row = rows++;
          }
          if (row != kNoRow) count(row, occurrence);
        });
  }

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
