#include "extraction/orientation_counter.hpp"

#include "extraction/phrase_pairs.hpp"

namespace lrhiero {

void OrientationCounter::begin_sentence(const SentencePair& sentence,
                                        std::span<const PhrasePair> tight) {
  seen_in_sentence_.clear();
  width_ = sentence.target.size() + 1;
  corners_.assign((sentence.source.size() + 1) * width_, 0);
  // The sentence's boundary markers are aligned to each other.
  corners(0, 0) |= kEndEnd;
  corners(sentence.source.size(), sentence.target.size()) |= kStartStart;
  if (by_words_) {
    for (int source = 0; source < sentence.source.size(); ++source) {
      for (int target : sentence.targets_of(source)) {
        const PhrasePair link{{source, source + 1}, {target, target + 1}};
        mark_corners(link, link);
      }
    }
    return;
  }
  for (const PhrasePair& pair : tight) {
    mark_corners(pair,
                 {loosest(sentence.source, pair.source), loosest(sentence.target, pair.target)});
  }
}

// Marks the corners of every pair from `core` up to `widest`.
void OrientationCounter::mark_corners(const PhrasePair& core, const PhrasePair& widest) {
  const auto mark = [&](Span sources, Span targets, Corner corner) {
    for (int source = sources.start; source <= sources.end; ++source) {
      for (int target = targets.start; target <= targets.end; ++target) {
        corners(source, target) |= corner;
      }
    }
  };
  const Span source_starts(widest.source.start, core.source.start);
  const Span source_ends(core.source.end, widest.source.end);
  const Span target_starts(widest.target.start, core.target.start);
  const Span target_ends(core.target.end, widest.target.end);
  mark(source_ends, target_ends, kEndEnd);
  mark(source_starts, target_ends, kStartEnd);
  mark(source_starts, target_starts, kStartStart);
  mark(source_ends, target_starts, kEndStart);
}

std::optional<OrientedPair> OrientationCounter::orient(const SentencePair& sentence,
                                                       const Rule& rule) {
  const Span target = target_words(rule);
  positions_.clear();
  Hash place = target.key();
  for_each_symbol(
      rule, &Rule::source,
      [&](int position) {
        positions_.push_back(position);
        place = extend(place, position);
      },
      [](int) {});
  if (!seen_in_sentence_.insert(place, true).second) return std::nullopt;

  Hash source_key = 0, target_key = 0;
  for (std::size_t index = 0; index < positions_.size(); ++index) {
    source_key =
        extend(source_key, join(follows_gap(index), sentence.source.words[positions_[index]]));
  }
  for (int at = target.start; at < target.end; ++at) {
    target_key = extend(target_key, sentence.target.words[at]);
  }

  const Span source(positions_.front(), positions_.back() + 1);
  const Orientation previous = corners(source.start, target.start) & kEndEnd   ? kMonotone
                               : corners(source.end, target.start) & kStartEnd ? kSwap
                                                                               : kDiscontinuous;
  const Orientation next = corners(source.end, target.end) & kStartStart   ? kMonotone
                           : corners(source.start, target.end) & kEndStart ? kSwap
                                                                           : kDiscontinuous;
  return OrientedPair{source_key, target_key, previous, next};
}

void OrientationCounter::add(const SentencePair& sentence, const Rule& rule) {
  const auto pair = orient(sentence, rule);
  if (!pair) return;
  const auto [row, is_new] =
      rows_.insert(extend(pair->source_key, pair->target_key), counts.source_key.size());
  if (is_new) {
    counts.source_key.push_back(pair->source_key);
    counts.target_key.push_back(pair->target_key);
    for (std::size_t index = 0, gaps = 0; index < positions_.size(); ++index) {
      if (follows_gap(index)) add_gap(counts.source, "X", gaps++);
      counts.source.add_token(spellings_.source[sentence.source.words[positions_[index]]]);
    }
    const Span target = target_words(rule);
    for (int word : sentence.target.words.subspan(target.start, target.size())) {
      counts.target.add_token(spellings_.target[word]);
    }
    counts.source.end_row();
    counts.target.end_row();
    for (auto& column : counts.counts) column.push_back(0);
  }
  ++counts.counts[pair->previous][row];
  ++counts.counts[kOrientations + pair->next][row];
}

}  // namespace lrhiero
