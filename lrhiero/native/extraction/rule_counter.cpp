#include "extraction/rule_counter.hpp"

#include <algorithm>

namespace lrhiero {
namespace {

// Sums of multiples of 2⁻²⁸ are exact in a double, so totals don't depend on the order of adding.
double summable(double count) { return std::int64_t(count * 0x1p28 + 0.5) * 0x1p-28; }

}  // namespace

void RuleCounter::add(const SentencePair& sentence, const Rule& rule, double count) {
  Hash source_key = rule.label, target_key = 0, alignment_key = 0;
  target_symbol_.resize(sentence.target.size());
  int symbol = 0;
  for_each_symbol(
      rule, &Rule::target,
      [&](int position) {
        target_key = extend(target_key, sentence.target.words[position]);
        target_symbol_[position] = symbol++;
      },
      [&](int index) {
        target_key = extend(target_key, join(1, index));
        ++symbol;
      });
  links_.clear();
  symbol = 0;
  for_each_symbol(
      rule, &Rule::source,
      [&](int position) {
        source_key = extend(source_key, sentence.source.words[position]);
        for (int target : sentence.targets_of(position)) {
          links_.emplace_back(symbol, target_symbol_[target]);
          alignment_key = extend(alignment_key, join(symbol, target_symbol_[target]));
        }
        ++symbol;
      },
      [&](int index) {
        source_key = extend(source_key, join(1, rule.gap_slots[index].label));
        ++symbol;
      });

  const Hash key = extend(extend(source_key, target_key), alignment_key);
  const auto [row, is_new] = rows_.insert(key, counts.count.size());
  if (is_new) {
    counts.source_key.push_back(source_key);
    counts.target_key.push_back(target_key);
    counts.alignment_key.push_back(alignment_key);
    counts.count.push_back(0);
    counts.occurrences.push_back(0);
    describe(sentence, rule);
  }
  counts.count[row] += summable(count);
  ++counts.occurrences[row];
}

void RuleCounter::describe(const SentencePair& sentence, const Rule& rule) {
  float source_weight = 0, target_weight = 0;
  for_each_symbol(
      rule, &Rule::source,
      [&](int position) {
        counts.source.add_token(spellings_.source[sentence.source.words[position]]);
        source_weight += sentence.source.lexical_weights[position];
      },
      [&](int index) {
        add_gap(counts.source, spellings_.labels[rule.gap_slots[index].label], index);
      });
  for_each_symbol(
      rule, &Rule::target,
      [&](int position) {
        counts.target.add_token(spellings_.target[sentence.target.words[position]]);
        target_weight += sentence.target.lexical_weights[position];
      },
      [&](int index) { add_gap(counts.target, "X", index); });
  for (const auto& [source, target] : links_) {
    counts.alignment.begin_token();
    counts.alignment.append_number(source);
    counts.alignment.append('-');
    counts.alignment.append_number(target);
  }
  counts.lhs.add_token(spellings_.labels[rule.label]);
  for (auto* column : {&counts.lhs, &counts.source, &counts.target, &counts.alignment}) {
    column->end_row();
  }
  counts.log_lex_f_given_e.push_back(source_weight);
  counts.log_lex_e_given_f.push_back(target_weight);
  counts.gaps.push_back(rule.gap_count);
  counts.reorders.push_back(
      !std::ranges::is_sorted(rule.gaps(), {}, [](const Gap& gap) { return gap.target.start; }));
}

}  // namespace lrhiero
