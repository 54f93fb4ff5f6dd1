// GNF rule extraction by dynamic programming (Siahbani and Sarkar, AMTA 2014, Algorithm 2).
#pragma once

#include "extraction/sites.hpp"

namespace lrhiero {

// `tight` is sorted by target length. Each step of the main loop emits a rule or drops an item.
// Returns false if it reached the limit on rules.
bool extract_gnf(const SentencePair& sentence, std::span<const PhrasePair> tight,
                 const Limits& limits, const RuleSink& sink);

// The same rules, several times faster, since only the first occurrence at each site is made.
bool extract_gnf(const SentencePair& sentence, std::span<const PhrasePair> tight,
                 const Limits& limits, Sites& sites);

}  // namespace lrhiero
