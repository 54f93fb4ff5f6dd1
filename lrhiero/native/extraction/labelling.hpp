// Source syntax on non-terminals (Hoang and Koehn, WMT 2010, section 5): a rule stands once for
// each way to give its gaps and its left-hand side a label of their spans.
#pragma once

#include "extraction/label_chart.hpp"

namespace lrhiero {

// What GrammarSettings says about labels.
struct LabelPolicy {
  bool strict;  // A span without a label is no non-terminal, where otherwise it is an X.
  bool labels_left_side;
  int labels_per_span;
  // A rule of Hiero's within both of these limits also stays as it is, with X throughout.
  int max_backoff_length, max_backoff_gaps;
};

// Stands between an extractor of plain rules and their sink, for one sentence.
class Labelling {
 public:
  Labelling(const SentencePair& sentence, const LabelChart& chart, const LabelPolicy& policy,
            int max_rules, const RuleSink& sink)
      : source_(sentence.source), chart_(chart), policy_(policy), budget_(max_rules), sink_(sink) {}

  void operator()(std::span<const Rule> plain_rules);

 private:
  void add_labellings(Rule rule, int slot);
  bool backs_off(const Rule& plain) const;

  const Side& source_;
  const LabelChart& chart_;
  const LabelPolicy& policy_;
  int budget_;
  const RuleSink& sink_;
  std::vector<Rule> rules_;
};

}  // namespace lrhiero
