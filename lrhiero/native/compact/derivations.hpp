// The derivations of initial phrase pairs (Sankaran, Haffari and Sarkar, 2012, section 2).
//
// A derivation is a top rule with a terminal rule in each gap, so the top rule's occurrence stands
// for all of it. The paper's derivations are those of Hiero's rules with at most one gap.
#pragma once

#include <algorithm>
#include <string>

#include "extraction/sentence_pair.hpp"

namespace lrhiero {

struct InitialPair : PhrasePair {
  bool is_tight;
  // Never empty. The terminal derivation, if the limits admit one, is the first.
  std::span<const Rule> derivations;

  bool is_non_decomposable() const { return is_tight && derivations.back().gap_count == 0; }
};

// The terminal rule in a gap. A GNF gap may swallow target words beyond the pair: those stay out.
inline Rule filler(const Rule& top, const Gap& gap) {
  return Rule({gap.source, {gap.target.start, std::min(gap.target.end, top.target.end)}});
}

// Derivations whose top rules are those of a grammar, with unaligned source words on either side
// of each gap's border.
struct Deriver {
  std::string kind;  // Of GrammarSettings.
  Limits limits;

  void derive(const SentencePair& sentence, std::span<const PhrasePair> tight,
              std::span<const PhrasePair> loose,
              const std::function<void(const InitialPair&)>& visit) const;
};

}  // namespace lrhiero
