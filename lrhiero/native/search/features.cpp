#include "search/features.hpp"

#include "search/orientation.hpp"

namespace lrhiero {

std::vector<Orientation> orientations_of(const Derivation& derivation, const Settings& settings) {
  std::vector<Orientation> orientations;
  if (settings.orientations == Orientations::kNone) return orientations;
  orientations.reserve(derivation.steps.size());
  ReorderingState state;
  for (const Step& step : derivation.steps) {
    const Span words = step.application->words();
    orientations.push_back(state.orientation(words));
    state = state.after(words, settings.orientations);
  }
  return orientations;
}

void add_features(const Derivation& derivation, const Model& model, const Settings& settings,
                  std::span<double> features) {
  const auto own = features.last<kDecoderFeatures>();
  int last_end = 0;
  for (const auto& [application, option] : derivation.steps) {
    own[kGlue] += application->counts_as_glue(settings);
    own[application->is_glue() ? kGlueDistortion : kDistortion] +=
        settings.decoder == Decoder::kPhrase ? std::abs(application->span.start - last_end)
                                             : application->distortion(application->gaps());
    last_end = application->span.end;
    if (!option) continue;
    ++own[kRules];
    if (option->rule == kCopyRule) {
      ++own[kUnknown];
      continue;
    }
    const auto stored = model.rules.features_of(option->rule);
    for (std::size_t at = 0; at < model.rules.features.width; ++at) features[at] += stored[at];
  }

  const auto orientations = orientations_of(derivation, settings);
  const auto log_probabilities = [&](std::size_t step) {
    return model.reordering->scores[derivation.steps[step].option->reordering_row];
  };
  for (std::size_t at = 0; at < orientations.size(); ++at) {
    const int way = orientations[at];
    own[kPrevious + way] += log_probabilities(at)[way];
    if (at == 0) continue;
    own[kNext + way] += log_probabilities(at - 1)[kOrientations + way];
  }

  const LanguageModels& models = model.language_models;
  std::vector<LmWord> words(derivation.words.size());
  std::ranges::transform(derivation.words, words.begin(), &TargetSymbol::lm_word);
  own[kWords] += words.size();
  own[kLm] += models.words->sentence_score(words);
  if (!models.classes) return;
  for (LmWord& word : words) word = models.class_of(word);
  own[kClassLm] += models.classes->sentence_score(words);
}

}  // namespace lrhiero
