// For each place in a given start of a translation, the matches that can produce its next words.
#pragma once

#include "search/options.hpp"
#include "search/search_space.hpp"

namespace lrhiero {

// What it costs to leave the grammar, in units of the model's score, and how wide the search is.
struct Slack {
  float insert, replace, drop, threshold;
  int beam;
};

class PrefixMatches {
 public:
  PrefixMatches(const Model& model, OptionBuilder& builder, LmScorer& lm)
      : model_(model), builder_(builder), lm_(lm) {}

  void find(const Problem& problem, const Slack& slack);

  // The prefix's words, with a begun one.
  int size() const { return words_.size(); }
  // Besides the rules that agree, any one source word can be replaced by the prefix's word.
  const Matches& at(int place) const { return by_place_[place]; }
  // Source words that the prefix passes over.
  const Matches& dropping() const { return dropping_; }
  // The prefix's word, for no source word.
  const Option& inserting(int place) const { return insertions_[place]; }

 private:
  void read_prefix(const Sentence& sentence);
  bool agrees(std::span<const Symbol> words, int place) const;
  OptionGroups further_options(const Match& match);
  void add_agreeing(const Match& match, const OptionGroup& group);
  void add_fallbacks(const Problem& problem, const Slack& slack);
  Match with_options(Match match, const OptionGroup& group, std::span<const Option> options);

  const Model& model_;
  OptionBuilder& builder_;
  LmScorer& lm_;

  std::vector<TargetSymbol> words_;  // A begun word is there as its likeliest whole.
  FlatMap<bool> last_words_;         // What the last place allows.
  FlatMap<bool> any_words_;
  std::vector<std::vector<Match>> found_;
  std::vector<Matches> by_place_;
  Matches dropping_;
  std::vector<Option> insertions_;
  Arena<Option> options_;
  Arena<OptionGroup> groups_;

  // Frequent source sides have thousands of rules, and come up again with each keystroke.
  FlatMap<std::size_t> first_words_at_;
  std::vector<std::array<Symbol, 2>> first_words_;  // The first twice, if it is the only one.
  FlatMap<OptionGroups> further_;                   // For the prefix at hand.
  std::vector<Symbol> target_;
};

}  // namespace lrhiero
