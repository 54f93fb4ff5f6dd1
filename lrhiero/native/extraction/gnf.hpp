// GNF rule extraction by dynamic programming (Siahbani and Sarkar, AMTA 2014, Algorithm 2).
#pragma once

#include "extraction/sentence_pair.hpp"

namespace lrhiero {

// `tight` is sorted by target length. Each step of the main loop emits a rule or drops an item.
// Returns false if it reached the limit on rules.
bool extract_gnf(const SentencePair& sentence, std::span<const PhrasePair> tight,
                 const Limits& limits, const RuleSink& sink);

}  // namespace lrhiero
