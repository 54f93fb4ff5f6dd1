// KenLM, and the one wrapper through which every search queries it.
#pragma once

#include <memory>
#include <optional>
#include <span>
#include <string>

#include "common/flat_map.hpp"
#include "common/hash.hpp"
#include "lm/state.hh"
#include "lm/virtual_interface.hh"

namespace lrhiero {

using LmWord = lm::WordIndex;

class LanguageModel {
 public:
  // Loads ARPA or a KenLM binary. With `binary_output`, ARPA is also saved there as a binary:
  // of hash tables, or if `quantized`, a trie with a byte for each probability and back-off.
  explicit LanguageModel(const std::string& path, const std::string& binary_output = "",
                         bool quantized = false);

  LmWord index(std::string_view word) const;
  LmWord end_of_sentence() const { return kenlm().BaseVocabulary().EndSentence(); }
  // The natural log probability of the words between sentence markers.
  double sentence_score(std::span<const LmWord> words) const;
  const lm::base::Model& kenlm() const { return *model_; }

 private:
  std::unique_ptr<lm::base::Model> model_;
};

// The model over words, and perhaps a second one over their classes.
struct LanguageModels {
  const LanguageModel* words;
  const LanguageModel* classes = nullptr;
  std::span<const LmWord> word_classes = {};

  LmWord class_of(LmWord word) const {
    if (word == words->end_of_sentence()) return classes->end_of_sentence();
    return word < word_classes.size() ? word_classes[word] : 0;
  }
};

// Equal contexts have equal numbers, so hypotheses hold and compare four bytes.
using LmState = std::uint32_t;

// One thread's view of the models, with weights applied and a cache in front.
class LmScorer {
 public:
  static constexpr LmState kNoContext = 0;

  struct Answer {
    float score;
    LmState next : 31;
    // Whether more context on the left could match a longer n-gram.
    LmState extends_left : 1;
  };

  LmScorer(const LanguageModels& models, float word_weight, float class_weight);

  // One LM query: one word in one context.
  Answer query(LmState state, LmWord word) {
    ++queries;
    const std::uint64_t key = join(state, word);
    if (counts_distinct_) [[unlikely]]
      note(key);
    Cached& cached = cache_[slot_of(key)];
    if (cached.key != key) cached = {key, ask_models(state, word)};
    return cached.answer;
  }

  void prefetch(LmState state, LmWord word) const {
    __builtin_prefetch(&cache_[slot_of(join(state, word))]);
  }

  // The weighted back-off of a state's contexts of more than `length` words.
  float backoff_beyond(LmState state, int length) const;
  int context_length(LmState state) const { return word_states_[state].length; }
  bool has_negative_weight() const { return word_weight_ < 0 || class_weight_ < 0; }
  LmState start_of_sentence() const { return start_; }
  LmWord end_of_sentence() const { return end_; }
  // Call between sentences: it may forget all states, to keep its tables in the processor's cache.
  void tidy();

  // Telling queries apart costs time, and is done only on request. Unlike the misses of the cache,
  // their number does not depend on the sentences before.
  void start_counting(bool distinct_too);
  void stop_counting_distinct() { counts_distinct_ = false; }
  std::size_t distinct_queries() const { return asked_.size(); }

  // For the benchmark of what KenLM alone costs: keeps all that gets past the cache, to ask it
  // again.
  void start_recording() { recorded_.emplace(); }
  std::size_t replay() const;

  std::uint64_t queries = 0;

 private:
  static constexpr int kCacheBits = 14;
  static constexpr std::size_t kMaxKeptStates = 3'000;

  struct Cached {
    std::uint64_t key;
    Answer answer;
  };

  struct Question {
    lm::ngram::State of_words, of_classes;
    LmWord word;
  };

  static std::size_t slot_of(std::uint64_t key) {
    return key * 0x9e3779b97f4a7c15 >> (64 - kCacheBits);
  }

  void reset();
  void note(std::uint64_t query);
  Answer ask_models(LmState state, LmWord word);
  LmState intern(const lm::ngram::State& of_words, const lm::ngram::State& of_classes);

  LanguageModels models_;
  float word_weight_, class_weight_;  // For KenLM's base-10 logarithms.
  std::vector<Cached> cache_;
  std::vector<lm::ngram::State> word_states_, class_states_;
  FlatMap<LmState> numbers_;
  FlatMap<bool> asked_;
  std::optional<std::vector<Question>> recorded_;
  bool counts_distinct_ = false;
  LmState start_ = 0;
  LmWord end_;
};

}  // namespace lrhiero
