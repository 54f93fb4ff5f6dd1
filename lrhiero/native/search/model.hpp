// All that searches share, and the sentence that one of them works on.
#pragma once

#include <optional>

#include "search/language_model.hpp"
#include "search/rule_store.hpp"

namespace lrhiero {

struct Model {
  RuleStore rules;
  std::optional<ReorderingStore> reordering;
  LanguageModels language_models;
  std::span<const LmWord> lm_words;  // For each word of the vocabulary.
};

struct LabelledSpan {
  Span span;
  Hash label;
};

struct Sentence {
  std::vector<std::string> words;
  std::vector<LmWord> lm_words;
  std::vector<LabelledSpan> labels;

  int size() const { return std::ssize(words); }

  // A word outside the vocabulary is numbered past its end, by where it first stands.
  std::optional<Symbol> symbol(const Vocabulary& vocabulary, std::string_view word) const {
    if (const Symbol* known = vocabulary.find(hash_text(word))) return *known;
    const auto found = std::ranges::find(words, word);
    if (found == words.end()) return std::nullopt;
    return vocabulary.size() + (found - words.begin());
  }

  std::string_view text(const Vocabulary& vocabulary, Symbol word) const {
    return word < vocabulary.size() ? vocabulary.text(word) : words[word - vocabulary.size()];
  }
};

}  // namespace lrhiero
