// Source syntax on non-terminals (Hoang and Koehn, WMT 2010, section 5): a rule stands once for
// each way to give its gaps and its left-hand side a label of their spans.
#pragma once

#include <optional>

#include "extraction/label_chart.hpp"

namespace lrhiero {

// What GrammarSettings says about labels.
struct LabelPolicy {
  bool strict;  // A span without a label is no non-terminal, where otherwise it is an X.
  bool labels_left_side;
  int labels_per_span;
  int max_labelled_words;
  int max_backoff_length;  // A rule without gaps that is no longer also stays an X.
  // If set, a plain grammar with this many gaps is extracted apart, and labelling gives none of it.
  std::optional<int> plain_gaps;
};

// Stands between an extractor of plain rules and their sink, for one sentence.
class Labelling {
 public:
  Labelling(const LabelChart& chart, const LabelPolicy& policy, int max_rules, const RuleSink& sink)
      : chart_(chart), policy_(policy), budget_(max_rules), sink_(sink) {}

  void operator()(std::span<const Rule> plain_rules);

 private:
  void add_labellings(Rule rule, int slot);
  bool stays_plain(const Rule& plain) const;

  const LabelChart& chart_;
  const LabelPolicy& policy_;
  int budget_;
  const RuleSink& sink_;
  std::vector<Rule> rules_;
};

}  // namespace lrhiero
