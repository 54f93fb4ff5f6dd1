#include "compact/derivations.hpp"

#include "extraction/gnf.hpp"
#include "extraction/hiero.hpp"
#include "extraction/phrase_pairs.hpp"

namespace lrhiero {
namespace {

// A rule that is too long may fit once its gaps have taken in unaligned words.
Limits with_room_for_unaligned(Limits limits, const Side& source) {
  limits.gaps = std::min(limits.gaps, (limits.max_source_length + 1) / 2);
  for (int position = 0; position < source.size(); ++position) {
    limits.max_source_length += !source.is_aligned(position);
  }
  return limits;
}

struct Attachment {
  const Side& source;
  const Limits& limits;
  std::vector<Rule> derivations = {};

  // Adds the rule with each way to widen its gaps, from the one at `index` on.
  void widen_gaps(Rule rule, int index) {
    if (std::ssize(derivations) >= limits.max_rules_per_sentence) return;
    if (index == rule.gap_count) {
      const bool fits = rule.gap_count == 0 ? limits.admits_terminal(rule)
                                            : rule.source_length() <= limits.max_source_length;
      if (fits) derivations.push_back(rule);
      return;
    }
    Gap& gap = rule.gap_slots[index];
    const Span core = gap.source, widest = loosest(source, core);
    for (int start = core.start; start >= std::max(widest.start, rule.source.start); --start) {
      for (int end = core.end; end <= std::min(widest.end, rule.source.end); ++end) {
        gap.source = {start, end};
        if (!limits.admits_terminal(gap)) break;
        if (index > 0 && gap.source.touches(rule.gap_slots[index - 1].source)) break;
        widen_gaps(rule, index + 1);
      }
    }
  }
};

}  // namespace

void Deriver::derive(const SentencePair& sentence, std::span<const PhrasePair> tight,
                     std::span<const PhrasePair> loose,
                     const std::function<void(const InitialPair&)>& visit) const {
  Attachment attachment{sentence.source, limits};
  std::vector<Rule>& derivations = attachment.derivations;
  std::ptrdiff_t budget = limits.max_rules_per_sentence;
  const auto attach = [&](std::span<const Rule> rules) {
    if (budget <= 0) return;
    derivations.clear();
    for (const Rule& rule : rules) attachment.widen_gaps(rule, 0);
    if (!derivations.empty()) visit({rules.front(), true, derivations});
    budget -= std::ssize(derivations);
  };

  const Limits roomy = with_room_for_unaligned(limits, sentence.source);
  if (kind == "gnf") {
    extract_gnf(sentence, tight, roomy, attach);
  } else {
    extract_hiero(sentence, tight, roomy, kind != "hiero", attach);
  }
  if (!limits.loose_terminals) return;
  for (const PhrasePair& pair : loose) {
    const Rule whole(pair);
    if (limits.admits_initial(pair) && limits.admits_terminal(pair)) {
      visit({pair, false, {&whole, 1}});
    }
  }
}

}  // namespace lrhiero
