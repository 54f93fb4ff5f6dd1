// The n-gram models of words and of their classes. One cached query answers for both, so WordLm
// scores for both. CKY, which knows no left context, joins Fragments instead of calling `extend`.
#pragma once

#include "search/features/feature.hpp"
#include "search/fragment.hpp"

namespace lrhiero {

struct WordLm : Feature {
  using Feature::Feature;
  static constexpr FeatureName kNames[] = {{"lm", 0.5, 0.02}};
  using State = LmState;
  using Pending = LmState;

  Rating rate(const Option& option) const {
    // Estimates belong to the model and not to a sentence, so they don't count as queries.
    const std::uint64_t queries = lm.queries;
    Fragment run;
    for (const auto [symbol, lm_word] : option.target()) {
      if (is_gap(symbol)) {
        run = {.score = run.score, .left_score = run.left_score};
      } else {
        run.append(lm, lm_word);
      }
    }
    lm.queries = queries;
    // A bound leaves out log probabilities, which is safe only while they can't raise a score.
    if (lm.has_negative_weight()) return {0, run.score, kNoBound};
    // Fragment follows the context of words alone, so a class model makes no word's score final.
    const float open_score = model.language_models.classes ? run.score : run.left_score;
    return {0, run.score, run.score - (1 - settings.lazy_cubes) * open_score};
  }

  State start(const Sentence&) const { return lm.start_of_sentence(); }

  void prefetch(State state, const Option& option) const {
    if (option.word_count > 0) lm.prefetch(state, option.symbols->lm_word);
  }

  Pending extend(State state, const Extension& extension, Score& score) const {
    for (const TargetSymbol& word : extension.option.words()) {
      const auto answer = lm.query(state, word.lm_word);
      score.total += answer.score;
      state = answer.next;
    }
    if (extension.ends_sentence) score.total += lm.query(state, lm.end_of_sentence()).score;
    return state;
  }

  State after(State, Pending next, const Extension&, Score&) const { return next; }
  Hash hash(Hash before, State state) const { return lrhiero::extend(before, state); }

  void count(const Derivation& derivation, double* value) const {
    std::vector<LmWord> words;
    for (const TargetSymbol& word : derivation.words) words.push_back(word.lm_word);
    *value += model.language_models.words->sentence_score(words);
  }
};

struct ClassLm : Feature {
  using Feature::Feature;
  static constexpr FeatureName kNames[] = {{"class_lm", 0.1, 0, kAnyWeight, "class_lm"}};

  void count(const Derivation& derivation, double* value) const {
    const LanguageModels& models = model.language_models;
    if (!models.classes) return;
    std::vector<LmWord> classes;
    for (const TargetSymbol& word : derivation.words) {
      classes.push_back(models.class_of(word.lm_word));
    }
    *value += models.classes->sentence_score(classes);
  }
};

}  // namespace lrhiero
