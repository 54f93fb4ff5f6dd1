// All rules that a grammar's settings give for one sentence pair.
#pragma once

#include <string>

#include "extraction/batch.hpp"
#include "extraction/gnf.hpp"
#include "extraction/hiero.hpp"
#include "extraction/labelling.hpp"
#include "extraction/rule_counter.hpp"

namespace lrhiero {

struct Extractor {
  std::string kind;
  Limits limits;
  LabelPolicy policy;
  Strings source_words, target_words, labels;

  Spellings spellings() const { return {view(source_words), view(target_words), view(labels)}; }

  // Returns whether a limit of fewer gaps would just leave out the rules that have more. That does
  // not hold with labels, nor once the limit on rules is reached.
  bool extract(const SentencePair& sentence, Phrases phrases, Parse parse,
               const RuleSink& sink) const {
    const LabelChart chart(parse, sentence.source.size(), policy.labels_per_span);
    const Labelling labelling(chart, policy, limits.max_rules_per_sentence, sink);
    bool holds_fewer_gaps = false;
    if (policy.plain_gaps) {
      Limits plain = limits, labelled = limits;
      plain.gaps = *policy.plain_gaps;
      labelled.max_source_length =
          std::min(limits.max_source_length, limits.gaps + policy.max_labelled_words);
      extract_tight(sentence, phrases.tight, plain, {}, sink);
      if (chart.is_parsed()) extract_tight(sentence, phrases.tight, labelled, chart, labelling);
    } else if (chart.is_parsed()) {
      extract_tight(sentence, phrases.tight, limits, chart, labelling);
    } else {
      holds_fewer_gaps = extract_tight(sentence, phrases.tight, limits, chart, sink);
    }
    extract_loose(phrases.loose, sink);
    return holds_fewer_gaps;
  }

  // The same for a sentence without labels.
  bool extract_sites(const SentencePair& sentence, Phrases phrases, Sites& sites) const {
    const RuleSink add = [&](std::span<const Rule> rules) { sites.add_pair(rules); };
    if (kind != "gnf" || policy.plain_gaps) return extract(sentence, phrases, {}, add);
    const bool holds_fewer_gaps = extract_gnf(sentence, phrases.tight, limits, sites);
    extract_loose(phrases.loose, [&](std::span<const Rule> alone) {
      sites.begin_pair([](int) { return 1; });
      sites.add_new(alone.front());
    });
    return holds_fewer_gaps;
  }

  void extract_loose(std::span<const PhrasePair> loose, const RuleSink& sink) const {
    if (!limits.loose_terminals) return;
    for (const PhrasePair& pair : loose) {
      const Rule rule(pair);
      if (limits.admits_initial(pair) && limits.admits_terminal(pair)) sink({&rule, 1});
    }
  }

  bool extract_tight(const SentencePair& sentence, std::span<const PhrasePair> tight,
                     const Limits& within, const LabelChart& chart, const RuleSink& sink) const {
    if (kind == "hiero") return extract_hiero(sentence, tight, within, false, sink, chart);
    if (kind == "gnf") return extract_gnf(sentence, tight, within, sink);
    return extract_hiero(sentence, tight, within, true, sink);
  }
};

}  // namespace lrhiero
