#include "search/prefix_matches.hpp"

namespace lrhiero {
namespace {

constexpr std::size_t kMaxFirstWords = 1 << 23, kMaxFurtherOptions = 40;

}  // namespace

void PrefixMatches::find(const Problem& problem, const Slack& slack) {
  options_.clear();
  groups_.clear();
  further_.clear();
  if (first_words_.size() > kMaxFirstWords) {
    first_words_.clear();
    first_words_at_.clear();
  }
  read_prefix(problem.sentence);
  found_.assign(size(), {});
  for (const Match& match : problem.matches.starting_in({0, problem.length})) {
    for (const OptionGroup& group : match.groups) add_agreeing(match, group);
    for (const OptionGroup& group : further_options(match)) add_agreeing(match, group);
  }
  add_fallbacks(problem, slack);
  by_place_.resize(size());
  for (int place = 0; place < size(); ++place) {
    by_place_[place].assign(std::move(found_[place]), problem.length);
  }
}

void PrefixMatches::read_prefix(const Sentence& sentence) {
  const Vocabulary& vocabulary = model_.rules.vocabulary;
  words_ = sentence.symbols(vocabulary, sentence.prefix);
  last_words_.clear();
  any_words_.clear();
  for (const TargetSymbol& word : words_) any_words_.insert(word.symbol, true);
  last_words_.insert(words_.back().symbol, true);
  if (!sentence.last_is_begun) return;

  LmState context = lm_.start_of_sentence();
  for (int at = 0; at + 1 < size(); ++at) context = lm_.query(context, words_[at].lm_word).next;
  float best = std::numeric_limits<float>::lowest();
  const Symbol symbols = vocabulary.size() + sentence.spellings.size();
  for (Symbol word = 0; word < symbols; ++word) {
    if (!sentence.text(vocabulary, word).starts_with(sentence.prefix.texts.back())) continue;
    last_words_.insert(word, true);
    any_words_.insert(word, true);
    // The vocabulary has source words and labels too, which the language model does not know.
    if (word >= vocabulary.size() || model_.lm_words[word] == lm::kUNK) continue;
    if (const float score = lm_.query(context, model_.lm_words[word]).score; score > best) {
      best = score;
      words_.back() = {word, model_.lm_words[word]};
    }
  }
}

// Words beyond the prefix's end are free.
bool PrefixMatches::agrees(std::span<const Symbol> words, int place) const {
  for (Symbol word : words) {
    if (place == size() - 1) return last_words_.find(word);
    if (word != words_[place++].symbol) return false;
  }
  return !words.empty();
}

// People choose words that are not among a phrase's best few translations.
OptionGroups PrefixMatches::further_options(const Match& match) {
  if (match.gap_count > 0 || !match.groups[0].options[0].is_stored()) return {};
  const auto rules = model_.rules.rules_at(match.node);
  if (rules.size() == match.groups[0].options.size()) return {};
  if (const OptionGroups* known = further_.find(match.node)) return *known;
  const auto [first, is_new] = first_words_at_.insert(match.node, first_words_.size());
  for (std::size_t at = 0; is_new && at < rules.size(); ++at) {
    model_.rules.record_of(rules[at]).read(target_);
    if (target_.empty()) target_.push_back(-1);
    first_words_.push_back({target_[0], target_[target_.size() > 1]});
  }
  std::vector<RuleId> agreeing;
  for (std::size_t at = 0; at < rules.size(); ++at) {
    const auto [one, two] = first_words_[first + at];
    if (!any_words_.find(one) || !any_words_.find(two)) continue;
    model_.rules.record_of(rules[at]).read(target_);
    int place = 0;
    while (place < size() && !agrees(target_, place)) ++place;
    // The usual options serve better for going on beyond the prefix.
    if (place + std::ssize(target_) <= size() && place < size()) agreeing.push_back(rules[at]);
  }
  return further_.insert(match.node, builder_.build(agreeing, 0, kMaxFurtherOptions)).first;
}

void PrefixMatches::add_agreeing(const Match& match, const OptionGroup& group) {
  for (const Option& option : group.options) {
    if (option.word_count == 0 || !any_words_.find(option.symbols->symbol)) continue;
    target_.clear();
    for (const TargetSymbol& word : option.words()) target_.push_back(word.symbol);
    for (int place = 0; place < size(); ++place) {
      if (agrees(target_, place)) found_[place].push_back(with_options(match, group, {&option, 1}));
    }
  }
}

void PrefixMatches::add_fallbacks(const Problem& problem, const Slack& slack) {
  insertions_.clear();
  for (const TargetSymbol& word : words_) {
    insertions_.push_back(builder_.build_given({&word, 1}, kGivenRule)[0].options[0]);
  }
  const Option nothing = builder_.build_given({}, kGivenRule)[0].options[0];
  std::vector<Match> dropped;
  for (const Match& match : problem.matches.starting_in({0, problem.length})) {
    const Option& best = match.groups[0].options[0];
    if (match.gap_count > 0 || (match.word_count > 1 && best.is_stored())) continue;
    const auto instead = [&](Option option, float score) {
      option.score = score;
      return with_options(match, match.groups[0], options_.copy({&option, 1}));
    };
    // At the word's own future cost, no word is a cheaper one to pass over than another.
    const bool is_term = best.rule == kGivenRule;
    if (!is_term) dropped.push_back(instead(nothing, best.estimate - slack.drop));
    // A term's words may be new to the language model, which must not be a reason to lose it.
    const float worth = is_term ? best.estimate - slack.replace : (best.score + best.estimate) / 2;
    const std::string& source = problem.sentence.words[match.extent.start];
    for (int place = 0; place < size(); ++place) {
      const bool is_copy = source.starts_with(problem.sentence.prefix.texts[place]) &&
                           (place == size() - 1 || source == problem.sentence.prefix.texts[place]);
      found_[place].push_back(instead(insertions_[place], worth - (is_copy ? 0 : slack.replace)));
    }
  }
  dropping_.assign(std::move(dropped), problem.length);
  for (Option& option : insertions_) option.score = -slack.insert;
}

Match PrefixMatches::with_options(Match match, const OptionGroup& group,
                                  std::span<const Option> options) {
  match.groups = {groups_.add({options, group.gap_order, 0}), 1};
  return match;
}

}  // namespace lrhiero
