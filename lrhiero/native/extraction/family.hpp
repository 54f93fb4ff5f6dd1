// Grammars that differ in their number of gaps alone, extracted together from nothing but the text.
#pragma once

#include "extraction/extractor.hpp"
#include "extraction/phrase_pairs.hpp"
#include "extraction/sites.hpp"

namespace lrhiero {

class Family {
 public:
  // By rising number of gaps.
  Family(std::vector<Extractor> extractors, std::size_t max_loose_pairs)
      : extractors_(std::move(extractors)),
        max_loose_pairs_(max_loose_pairs),
        no_sites_(gaps_of(extractors_)) {}

  std::size_t size() const { return extractors_.size(); }
  const Extractor& widest() const { return extractors_.back(); }

  // Calls visit(sentence, tight pairs, sites) for each sentence.
  template <class Visit>
  void scan(const Batch& batch, const BatchLabels& labels, Visit visit,
            bool with_counts = false) const {
    Sites sites = no_sites_;
    sites.with_counts = with_counts;
    const RuleSink add = [&](std::span<const Rule> rules) { sites.add_pair(rules); };
    for (std::size_t index = 0; index < batch.size(); ++index) {
      const SentencePair sentence = batch[index];
      const Parse parse = parse_at(labels, index);
      const auto tight = tight_pairs(sentence), loose = loose_around(sentence, tight);
      sites.begin_sentence();
      if (!parse.empty() || !widest().extract_sites(sentence, {tight, loose}, sites)) {
        sites.clear();
        for (std::size_t member = 0; member < size(); ++member) {
          sites.serve(1 << member);
          extractors_[member].extract(sentence, {tight, loose}, parse, add);
        }
      }
      visit(sentence, std::span<const PhrasePair>(tight), std::as_const(sites));
    }
  }

 private:
  static std::vector<int> gaps_of(const std::vector<Extractor>& extractors) {
    std::vector<int> gaps;
    for (const Extractor& extractor : extractors) gaps.push_back(extractor.limits.gaps);
    return gaps;
  }

  std::vector<PhrasePair> loose_around(const SentencePair& sentence,
                                       std::span<const PhrasePair> tight) const {
    const Limits& limits = widest().limits;
    if (!limits.loose_terminals) return {};
    return loose_pairs(sentence, tight, limits.max_terminal_length, max_loose_pairs_);
  }

  std::vector<Extractor> extractors_;
  std::size_t max_loose_pairs_;
  Sites no_sites_;
};

}  // namespace lrhiero
