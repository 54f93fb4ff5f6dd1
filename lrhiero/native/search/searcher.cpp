#include "search/searcher.hpp"

namespace lrhiero {
namespace {

constexpr std::size_t kMaxKeptOptions = 2'000'000;
// Left-to-right search tries every match on every span, so it takes fewer.
constexpr int kMaxLeftToRightMatches = 2000, kMaxMatches = 20'000;
constexpr std::size_t kReviewed = 100;

}  // namespace

Searcher::Searcher(const Model& shared, const Settings& given_settings,
                   std::vector<float> given_weights)
    : model(shared),
      settings(given_settings),
      weights(std::move(given_weights)),
      lm_(model.language_models, decoder_weights()[Features::kFirst<WordLm>],
          decoder_weights()[Features::kFirst<ClassLm>]),
      features_(model, settings, lm_, decoder_weights()),
      builder_(model, settings, weights, features_),
      left_to_right_(settings, features_, graph_),
      phrase_based_(settings, features_, graph_),
      cky_(settings, lm_, graph_),
      prefix_(model, builder_, lm_),
      filter_(model.rules) {}

std::vector<Derivation> Searcher::translate(const Sentence& sentence, std::size_t count,
                                            bool count_distinct) {
  match(sentence);
  lm_.start_counting(count_distinct);
  const Problem problem{sentence, sentence.size(), matches_, settings, features_};
  const bool by_risk = count == 1 && settings.mbr > 1;
  const bool reviews = features_.reviews();
  const std::size_t wanted = by_risk ? settings.mbr : count;
  graph_.clear(settings.decoder != Decoder::kCky, wanted > 1 || reviews);
  const NodeId goal = settings.decoder == Decoder::kCky      ? cky_.run(problem)
                      : settings.decoder == Decoder::kPhrase ? phrase_based_.run(problem)
                                                             : left_to_right_.run(problem);
  lm_.stop_counting_distinct();
  std::vector<Derivation> best =
      k_best(graph_, goal, reviews ? std::max(wanted, kReviewed) : wanted);
  if (reviews) {
    for (Derivation& derivation : best) derivation.score += features_.review(derivation);
    std::ranges::stable_sort(best, std::greater(), &Derivation::score);
    best.resize(std::min(best.size(), wanted));
  }
  if (by_risk && best.size() > 1) return {std::move(best[consensus_.choose(best)])};
  return best;
}

std::vector<Derivation> Searcher::complete(const Sentence& sentence, const Slack& slack) {
  if (settings.decoder == Decoder::kCky || sentence.prefix.texts.empty() || slack.beam < 1) {
    throw std::invalid_argument("completion needs a prefix, and a search from the left");
  }
  match(sentence);
  const Problem problem{sentence, sentence.size(), matches_, settings, features_};
  prefix_.find(problem, slack);
  graph_.clear(true, false);
  return k_best(graph_,
                settings.decoder == Decoder::kPhrase
                    ? phrase_based_.complete(problem, prefix_, slack)
                    : left_to_right_.complete(problem, prefix_, slack),
                1);
}

std::span<const Match> Searcher::match(const Sentence& sentence) {
  if (std::exchange(options_are_filtered_, false) || builder_.options_built() > kMaxKeptOptions) {
    forget_options();
  }
  const bool left_to_right = settings.decoder == Decoder::kLeftToRight;
  find_matches(
      sentence, left_to_right ? kMaxLeftToRightMatches : kMaxMatches, [&](Hash node, int gaps) {
        return builder_.build(model.rules.rules_at(node), gaps, settings.translations_per_source);
      });
  return matches_.starting_in({0, sentence.size()});
}

std::variant<Derivation, Obstacle> Searcher::force(const Sentence& sentence,
                                                   const std::vector<std::string>& reference) {
  const Vocabulary& vocabulary = model.rules.vocabulary;
  const Symbol beyond_reach = vocabulary.size() + sentence.size();
  std::vector<Symbol> symbols;
  for (const std::string& word : reference) {
    symbols.push_back(sentence.symbol(vocabulary, word).value_or(beyond_reach));
  }
  forget_options();
  options_are_filtered_ = true;
  filter_.set_reference(symbols);
  find_matches(sentence, kMaxMatches, [&](Hash node, int gaps) {
    return builder_.build(filter_.rules_at(node), gaps, SIZE_MAX);
  });

  std::vector<bool> is_known;
  for (const std::string& word : sentence.words) {
    is_known.push_back(vocabulary.find(hash_text(word)) != nullptr);
  }
  const Problem problem{sentence, sentence.size(), matches_, settings, features_};
  // The cheap test comes first: where it finds a word without a rule, no search can succeed.
  const Obstacle obstacle = find_obstacle(problem, symbols, is_known);
  if (obstacle != Obstacle::kReordering) return obstacle;
  if (auto derivation = forced_.run(problem, symbols)) return *std::move(derivation);
  return obstacle;
}

void Searcher::add_values(const Derivation& derivation, std::span<double> values) {
  for (const auto& [application, option] : derivation.steps) {
    if (!option || !option->is_stored()) continue;
    const auto stored = model.rules.features_of(option->rule);
    for (std::size_t at = 0; at < model.rules.features.width; ++at) values[at] += stored[at];
  }
  features_.count(derivation, values.last<Features::kValues>());
}

void Searcher::forget_options() {
  options_.clear();
  builder_.clear();
}

void Searcher::find_matches(const Sentence& sentence, int max_gapped_matches,
                            const std::function<OptionGroups(Hash, int)>& build) {
  lm_.tidy();
  features_.read(sentence);
  const MatchLimits limits{std::min(settings.max_span, sentence.size()),
                           settings.decoder == Decoder::kPhrase ? 0 : kMaxGaps, settings.max_jump,
                           max_gapped_matches,
                           settings.trailing_gaps || settings.decoder != Decoder::kLeftToRight};
  const auto options_at = [&](Hash node, int gaps) {
    if (const OptionGroups* known = options_.find(node)) return *known;
    return options_.insert(node, build(node, gaps)).first;
  };
  const auto is_built = [&](Hash node) { return options_.find(node) != nullptr; };
  matches_.find(model.rules, sentence, limits, options_at, is_built, builder_);
}

}  // namespace lrhiero
