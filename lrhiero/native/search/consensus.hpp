// Minimum Bayes risk selection, by the consensus decoding of DeNero, Chiang and Knight (2009).
#pragma once

#include "search/derivation.hpp"

namespace lrhiero {

class Consensus {
 public:
  // The place of the translation with the best BLEU against the list's expected n-gram counts.
  // That takes time linear in the list, where comparing every pair would take its square.
  std::size_t choose(std::span<const Derivation> best_first);

 private:
  struct Ngram {
    double expected = 0;
    int seen = 0;  // In the translation at hand.
  };

  void expect(const Derivation& derivation, double probability);

  FlatMap<std::uint32_t> numbers_;
  std::vector<Ngram> ngrams_;
  std::vector<std::uint32_t> occurrences_;  // Of all translations, by last word and then length.
};

}  // namespace lrhiero
