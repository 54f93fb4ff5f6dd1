#include "compact/alignment_scores.hpp"

#include <algorithm>

namespace lrhiero {
namespace {

// An unaligned word counts once, as a link to nothing.
void count_words(const Side& side, FlatMap<double>& totals) {
  for (int position = 0; position < side.size(); ++position) {
    const int links = side.links_in({position, position + 1});
    totals.insert(side.words[position], 0).first += std::max(links, 1);
  }
}

}  // namespace

void LinkProbabilities::count(const SentencePair& sentence) {
  count_words(sentence.source, source_totals_);
  count_words(sentence.target, target_totals_);
  for (int source = 0; source < sentence.source.size(); ++source) {
    for (int target : sentence.targets_of(source)) {
      ++joint_.insert(join(sentence.source.words[source], sentence.target.words[target]), 0).first;
    }
  }
}

void LinkProbabilities::add_link(AlignmentScore& score, std::int32_t source_word,
                                 std::int32_t target_word) const {
  const double joint = *joint_.find(join(source_word, target_word));
  score.log_forward += std::log(joint / *source_totals_.find(source_word));
  score.log_backward += std::log(joint / *target_totals_.find(target_word));
  ++score.links;
}

void RuleAlignments::add(std::size_t id, const SentencePair& sentence, const Rule& rule,
                         const LinkProbabilities& probabilities) {
  if (id == scores.size()) {
    scores.emplace_back();
    for_each_link(sentence, rule, [&](LinkKey link, int source_word, int target_word) {
      first_links_.push_back(link);
      probabilities.add_link(scores[id], source_word, target_word);
    });
    offsets_.push_back(first_links_.size());
    return;
  }
  const auto first = std::span(first_links_).subspan(offsets_[id], offsets_[id + 1] - offsets_[id]);
  for_each_link(sentence, rule, [&](LinkKey link, int source_word, int target_word) {
    if (std::ranges::find(first, link) != first.end()) return;
    if (later_links_.insert(join(id, link), true).second) {
      probabilities.add_link(scores[id], source_word, target_word);
    }
  });
}

}  // namespace lrhiero
