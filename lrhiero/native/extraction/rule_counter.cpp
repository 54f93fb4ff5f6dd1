#include "extraction/rule_counter.hpp"

#include <algorithm>

namespace lrhiero {
namespace {

// For keys that no model stores, so it is free to read eight bytes at a time.
Hash hash_row(Hash hash, std::string_view row) {
  if (row.size() < 8) return extend(hash, hash_text(row));
  std::uint64_t block;
  for (std::size_t at = 0; at + 8 < row.size(); at += 8) {
    std::memcpy(&block, row.data() + at, 8);
    hash = extend(hash, block);
  }
  std::memcpy(&block, row.data() + row.size() - 8, 8);
  return extend(hash + row.size(), block);
}

}  // namespace

void RuleCounter::add(const SentencePair& sentence, const Rule& rule, double count) {
  // Most rules are new, so it pays to write first and take it back for the others.
  spell(sentence, rule);
  const Hash source_key = hash_row(rule.label, counts.source.row());
  const Hash target_key = hash_row(0, counts.target.row());
  const Hash alignment_key = hash_row(0, counts.alignment.row());
  const Hash key = extend(extend(source_key, target_key), alignment_key);
  auto& [recent_key, row] = recent_[key & (recent_.size() - 1)];
  if (std::exchange(recent_key, key) == key) {
    for (auto* column : {&counts.source, &counts.target, &counts.alignment}) column->drop_row();
    counts.count[row] += count;
    ++counts.occurrences[row];
    return;
  }

  row = counts.count.size();
  counts.lhs.append(spellings_.labels[rule.label]);
  for (auto* column : {&counts.lhs, &counts.source, &counts.target, &counts.alignment}) {
    column->end_row();
  }
  counts.source_key.push_back(source_key);
  counts.target_key.push_back(target_key);
  counts.alignment_key.push_back(alignment_key);
  counts.count.push_back(count);
  counts.occurrences.push_back(1);
  counts.log_lex_f_given_e.push_back(source_weight_);
  counts.log_lex_e_given_f.push_back(target_weight_);
  counts.gaps.push_back(rule.gap_count);
  counts.reorders.push_back(
      !std::ranges::is_sorted(rule.gaps(), {}, [](const Gap& gap) { return gap.target.start; }));
}

void RuleCounter::spell(const SentencePair& sentence, const Rule& rule) {
  source_.prepare(sentence.source, spellings_.source);
  target_.prepare(sentence.target, spellings_.target);
  source_weight_ = target_weight_ = 0;
  target_symbol_.resize(sentence.target.size());
  int symbol = 0;
  for_each_part(
      rule, &Rule::target,
      [&](Span run) {
        counts.target.add_token(target_.spelling(run));
        target_weight_ += target_.weight(run);
        for (int at = run.start; at < run.end; ++at) target_symbol_[at] = symbol++;
      },
      [&](int index) {
        add_gap(counts.target, "X", index);
        ++symbol;
      });
  symbol = 0;
  for_each_part(
      rule, &Rule::source,
      [&](Span run) {
        counts.source.add_token(source_.spelling(run));
        source_weight_ += source_.weight(run);
        const auto& links_before = sentence.source.links_before;
        for (int link = links_before[run.start]; link < links_before[run.end]; ++link) {
          counts.alignment.add_link(symbol + source_.link_words[link] - run.start,
                                    target_symbol_[sentence.link_targets[link]]);
        }
        symbol += run.size();
      },
      [&](int index) {
        add_gap(counts.source, spellings_.labels[rule.gap_slots[index].label], index);
        ++symbol;
      });
}

void RuleCounter::Runs::prepare(const Side& side, StringsView spellings) {
  if (words.data() == side.words.data() && words.size() == side.words.size()) return;
  *this = {};
  words = side.words;
  for (int position = 0; position < side.size(); ++position) {
    text.append(spellings[words[position]]).push_back(' ');
    starts.push_back(text.size());
    weight_before.push_back(weight_before.back() + side.lexical_weights[position]);
    link_words.resize(side.links_before[position + 1], position);
  }
}

}  // namespace lrhiero
