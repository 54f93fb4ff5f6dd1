// Phrase pairs: spans with at least one link and no link that leaves them.
#pragma once

#include "extraction/sentence_pair.hpp"

namespace lrhiero {

// All pairs whose outer words are aligned, by ascending target length. O(n²) for n source words.
std::vector<PhrasePair> tight_pairs(const SentencePair& sentence);

// The pairs that unaligned words add around the tight ones, at most `limit` of them.
std::vector<PhrasePair> loose_pairs(const SentencePair& sentence, std::span<const PhrasePair> tight,
                                    int max_source_length, std::size_t limit);

// The span with all the unaligned words that adjoin it.
Span loosest(const Side& side, Span span);

}  // namespace lrhiero
