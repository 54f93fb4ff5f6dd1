#include "search/language_model.hpp"

#include <filesystem>
#include <numbers>
#include <stdexcept>

#include "lm/model.hh"

namespace lrhiero {

using lm::ngram::State;

constexpr std::size_t kMaxCopiedBytes = 256 << 20;

LanguageModel::LanguageModel(const std::string& path, const std::string& binary_output,
                             bool quantized) {
  lm::ngram::Config config;
  config.messages = nullptr;
  config.unknown_missing = config.positive_log_probability = lm::SILENT;
  // A copy lies in huge pages, where queries are faster. A large model is mapped, to open at once.
  std::error_code unreadable;
  if (std::filesystem::file_size(path, unreadable) <= kMaxCopiedBytes)
    config.load_method = util::READ;
  if (!binary_output.empty()) {
    config.write_mmap = binary_output.c_str();
    config.write_method = lm::ngram::Config::WRITE_AFTER;
  }
  config.prob_bits = config.backoff_bits = 8;
  config.pointer_bhiksha_bits = 64;  // A limit: KenLM compresses as many bits as pay.
  const auto kind = quantized ? lm::ngram::QUANT_ARRAY_TRIE : lm::ngram::PROBING;
  model_.reset(lm::ngram::LoadVirtual(path.c_str(), config, kind));
  if (model_->StateSize() != sizeof(State)) {
    throw std::runtime_error("KenLM must be built with its default KENLM_MAX_ORDER of 6");
  }
}

LmWord LanguageModel::index(std::string_view word) const {
  return kenlm().BaseVocabulary().Index(StringPiece(word.data(), word.size()));
}

double LanguageModel::sentence_score(std::span<const LmWord> words) const {
  State state, next;
  kenlm().BeginSentenceWrite(&state);
  double score = 0;
  for (LmWord word : words) {
    score += kenlm().BaseScore(&state, word, &next);
    state = next;
  }
  return (score + kenlm().BaseScore(&state, end_of_sentence(), &next)) * std::numbers::ln10;
}

LmScorer::LmScorer(const LanguageModels& models, float word_weight, float class_weight)
    : models_(models),
      word_weight_(word_weight * std::numbers::ln10),
      class_weight_(class_weight * std::numbers::ln10),
      end_(models.words->end_of_sentence()) {
  reset();
}

void LmScorer::tidy() {
  if (word_states_.size() > kMaxKeptStates) reset();
}

void LmScorer::start_counting(bool distinct_too) {
  queries = 0;
  asked_.clear();
  counts_distinct_ = distinct_too;
}

void LmScorer::note(std::uint64_t query) { asked_.insert(query, true); }

void LmScorer::reset() {
  cache_.assign(std::size_t{1} << kCacheBits, {~std::uint64_t{0}, {}});
  word_states_.clear();
  class_states_.clear();
  numbers_.clear();
  State of_words{}, of_classes{};
  intern(of_words, of_classes);
  models_.words->kenlm().BeginSentenceWrite(&of_words);
  if (models_.classes) models_.classes->kenlm().BeginSentenceWrite(&of_classes);
  start_ = intern(of_words, of_classes);
}

LmScorer::Answer LmScorer::ask_models(LmState state, LmWord word) {
  State of_words, of_classes;
  if (recorded_) [[unlikely]] {
    recorded_->push_back(
        {word_states_[state], models_.classes ? class_states_[state] : State{}, word});
  }
  const auto found = models_.words->kenlm().BaseFullScore(&word_states_[state], word, &of_words);
  float score = word_weight_ * found.prob;
  bool extends_left = !found.independent_left;
  if (models_.classes) {
    const auto found_class = models_.classes->kenlm().BaseFullScore(
        &class_states_[state], models_.class_of(word), &of_classes);
    score += class_weight_ * found_class.prob;
    extends_left |= !found_class.independent_left;
  }
  return {score, intern(of_words, of_classes), extends_left};
}

std::size_t LmScorer::replay() const {
  if (!recorded_) return 0;
  State next;
  for (const auto& [of_words, of_classes, word] : *recorded_) {
    models_.words->kenlm().BaseFullScore(&of_words, word, &next);
    if (!models_.classes) continue;
    models_.classes->kenlm().BaseFullScore(&of_classes, models_.class_of(word), &next);
  }
  return recorded_->size();
}

LmState LmScorer::intern(const State& of_words, const State& of_classes) {
  const auto hash = [](Hash seed, const State& state) {
    for (int at = 0; at < state.length; at += 2) {
      seed = extend(seed, join(state.words[at], at + 1 < state.length ? state.words[at + 1] : ~0u));
    }
    return seed;
  };
  Hash key = hash(0, of_words);
  if (models_.classes) key = hash(key + 1, of_classes);
  const auto [number, is_new] = numbers_.insert(key, word_states_.size());
  if (is_new) {
    word_states_.push_back(of_words);
    if (models_.classes) class_states_.push_back(of_classes);
  }
  return number;
}

float LmScorer::backoff_beyond(LmState state, int length) const {
  const State& context = word_states_[state];
  float backoff = 0;
  for (int at = length; at < context.length; ++at) backoff += context.backoff[at];
  return word_weight_ * backoff;
}

}  // namespace lrhiero
