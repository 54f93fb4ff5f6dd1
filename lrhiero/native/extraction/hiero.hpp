// Hiero rule extraction (Chiang, 2007): every way to replace smaller phrase pairs by gaps.
#pragma once

#include "extraction/label_chart.hpp"

namespace lrhiero {

// `tight` is sorted by target length. With `only_gnf`, a target side must be words and then gaps.
// A span with one of the `labels` lifts two of Chiang's limits: as a gap it may touch another gap,
// and its rule needs no link of its own. The rules come out plain, for `Labelling`.
// Returns false if it reached the limit on rules.
bool extract_hiero(const SentencePair& sentence, std::span<const PhrasePair> tight,
                   const Limits& limits, bool only_gnf, const RuleSink& sink,
                   const LabelChart& labels = {});

}  // namespace lrhiero
