// The words of each option as the network numbers them, each with the middle one of its links.
#pragma once

#include "search/application.hpp"
#include "search/neural/chain_scorer.hpp"

namespace lrhiero {

class LinkedWords {
 public:
  explicit LinkedWords(const Model& model) : model_(model) {}

  // In the order of the options' numbers. Returns how many target words the network lacks.
  int add(const Option& option) {
    const Vocabulary& vocabulary = model_.rules.vocabulary;
    const std::size_t first = targets_.size();
    starts_.emplace_back(first, translations_.size());
    int unknown = 0;
    for (const auto [symbol, lm_word] : option.words()) {
      const bool is_known = symbol >= 0 && symbol < vocabulary.size();
      const NeuralWord word =
          is_known ? model_.network->target_word(vocabulary.hash(symbol)) : Network::kUnknown;
      targets_.push_back({word, ChainScorer::kUnlinked});
      unknown += word == Network::kUnknown;
    }
    if (option.is_stored()) link(option.rule, std::span(targets_).subspan(first));
    return unknown;
  }

  void clear() {
    starts_.clear();
    targets_.clear();
    translations_.clear();
  }

  // Calls target(position, word) for each target word, and source(position, its translation) for
  // each source word. A rule that is not stored has its words spread evenly over each other.
  template <class VisitTarget, class VisitSource>
  void visit(const Application& application, const Option& option, VisitTarget target,
             VisitSource source) {
    positions_.clear();
    application.for_each_run([&](Span run) {
      for (int at = run.start; at < run.end; ++at) positions_.push_back(at + 1);
    });
    const auto [first_target, first_source] = starts_[option.number];
    const int sources = positions_.size(), targets = option.word_count;
    for (int at = 0; at < targets; ++at) {
      auto [word, link] = targets_[first_target + at];
      if (!option.is_stored() && sources) link = at * sources / targets;
      if (link >= sources) throw DamagedModel();
      target(link < 0 ? link : positions_[link], word);
    }
    if (option.is_stored() && first_source + sources > translations_.size()) throw DamagedModel();
    for (int at = 0; at < sources; ++at) {
      source(positions_[at], option.is_stored() ? translations_[first_source + at]
                             : targets ? targets_[first_target + at * targets / sources].word
                                       : Network::kNothing);
    }
  }

 private:
  struct Target {
    NeuralWord word;
    int link;  // Among the rule's source words.
  };

  void link(RuleId rule, std::span<Target> targets) {
    model_.rules.record_of(rule).read(record_);
    const std::span<const Symbol> source = record_.source;
    for (int at = 0; at < std::ssize(targets); ++at) {
      const Symbol place = middle_link(1, at, source.size());
      if (place >= 0) targets[at].link = place - std::ranges::count_if(source.first(place), is_gap);
    }
    for (int at = 0; at < std::ssize(source); ++at) {
      if (is_gap(source[at])) continue;
      const Symbol place = middle_link(0, at, targets.size());
      translations_.push_back(place < 0 ? Network::kNothing : targets[place].word);
    }
  }

  // Of the symbol at `place` of one side, or -1. Only links to places below `limit` count.
  Symbol middle_link(int side, Symbol place, Symbol limit) {
    ends_.clear();
    for (std::size_t at = 0; at + 1 < record_.links.size(); at += 2) {
      const Symbol end = record_.links[at + 1 - side];
      if (record_.links[at + side] == place && end >= 0 && end < limit) ends_.push_back(end);
    }
    std::ranges::sort(ends_);
    return ends_.empty() ? -1 : ends_[(ends_.size() - 1) / 2];
  }

  const Model& model_;
  std::vector<std::pair<std::uint32_t, std::uint32_t>> starts_;
  std::vector<Target> targets_;
  std::vector<NeuralWord> translations_;
  std::vector<int> positions_;
  std::vector<Symbol> ends_;
  RuleRecord record_;
};

}  // namespace lrhiero
