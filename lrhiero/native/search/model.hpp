// All that searches share, and the sentence that one of them works on.
#pragma once

#include <optional>

#include "search/language_model.hpp"
#include "search/neural/network.hpp"
#include "search/rule_store.hpp"

namespace lrhiero {

struct Model {
  RuleStore rules;
  std::optional<ReorderingStore> reordering;
  LanguageModels language_models;
  std::span<const LmWord> lm_words;  // For each word of the vocabulary.
  const Network* network = nullptr;
};

struct LabelledSpan {
  Span span;
  Hash label;
};

struct TargetSymbol {
  Symbol symbol;
  LmWord lm_word;
};

// Target words that come with a sentence, and not from the grammar.
struct GivenWords {
  std::vector<std::string> texts;
  std::vector<LmWord> lm_words;
};

// Source words with the one translation that they may get. Terms don't overlap.
struct Term {
  Span span;
  GivenWords target;
};

struct Sentence {
  std::vector<std::string> words;
  std::vector<LmWord> lm_words;
  std::vector<LabelledSpan> labels;
  std::vector<Term> terms = {};
  // What the translation must start with. A begun word stands for any that starts as it does.
  GivenWords prefix = {};
  bool last_is_begun = false;
  std::vector<std::string> spellings = words;  // With all given words.

  int size() const { return std::ssize(words); }

  // A word outside the vocabulary is numbered past its end, by where it first stands.
  std::optional<Symbol> symbol(const Vocabulary& vocabulary, std::string_view word) const {
    if (const Symbol* known = vocabulary.find(hash_text(word))) return *known;
    const auto found = std::ranges::find(spellings, word);
    if (found == spellings.end()) return std::nullopt;
    return vocabulary.size() + (found - spellings.begin());
  }

  std::vector<TargetSymbol> symbols(const Vocabulary& vocabulary, const GivenWords& given) const {
    std::vector<TargetSymbol> all;
    for (const std::string& word : given.texts) {
      all.push_back({*symbol(vocabulary, word), given.lm_words[all.size()]});
    }
    return all;
  }

  std::string_view text(const Vocabulary& vocabulary, Symbol word) const {
    return word < vocabulary.size() ? vocabulary.text(word) : spellings[word - vocabulary.size()];
  }
};

}  // namespace lrhiero
