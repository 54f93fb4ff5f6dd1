// Hiero rule extraction (Chiang, 2007): every way to replace smaller phrase pairs by gaps.
#pragma once

#include "extraction/sentence_pair.hpp"

namespace lrhiero {

// `tight` is sorted by target length. With `only_gnf`, a target side must be words and then gaps.
void extract_hiero(const SentencePair& sentence, std::span<const PhrasePair> tight,
                   const Limits& limits, bool only_gnf, const RuleSink& sink);

}  // namespace lrhiero
