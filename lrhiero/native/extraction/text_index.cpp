#include "extraction/text_index.hpp"

#include <algorithm>
#include <numeric>

namespace lrhiero {
namespace {

constexpr int kFewPositions = 4;  // Trying so many costs less than a look at the answers.

}  // namespace

TextIndex::TextIndex(std::span<const std::int64_t> offsets, std::span<const std::int32_t> words,
                     int longest_run, int max_span)
    : ngrams_at_(longest_run, std::vector<NGram>(words.size())),
      longest_run_(longest_run),
      max_span_(max_span) {
  std::vector<std::pair<NGram, int>> found;
  for (std::size_t sentence = 0; sentence + 1 < offsets.size(); ++sentence) {
    const int start = offsets[sentence], end = offsets[sentence + 1];
    sentence_at_.resize(end, {start, end});
    for (int first = start; first < end; ++first) {
      NGram ngram = 0;
      for (int at = first; at < std::min(end, first + longest_run) && words[at] >= 0; ++at) {
        ngram = longer_.insert(join(ngram, words[at]), longer_.size() + 1).first;
        found.emplace_back(ngram, first);
        ngrams_at_[at - first][first] = ngram;
      }
    }
  }
  std::ranges::sort(found);
  first_position_.resize(longer_.size() + 2);
  for (const auto& [ngram, position] : found) {
    ++first_position_[ngram + 1];
    positions_.push_back(position);
  }
  std::partial_sum(first_position_.begin(), first_position_.end(), first_position_.begin());
}

void TextMatcher::begin_sentence(std::span<const std::int32_t> words) {
  const int length = words.size(), longest = index_.longest_run_;
  ngrams_.assign(length * longest, 0);
  for (int first = 0; first < length; ++first) {
    TextIndex::NGram ngram = 0;
    for (int at = first; at < std::min(length, first + longest); ++at) {
      const auto* longer = index_.longer_.find(join(ngram, words[at]));
      if (!longer) break;
      ngrams_[first * longest + at - first] = ngram = *longer;
    }
  }
}

bool TextMatcher::fits(const Rule& rule, bool outer_gaps) const {
  std::array<Run, kMaxGaps + 1> slots;
  int count = 0, gaps = 0, position = rule.source.start;
  const auto add_run_up_to = [&](int end) {
    if (position == end) return true;
    const auto ngram = ngrams_[position * index_.longest_run_ + end - position - 1];
    slots[count++] = {ngram, std::exchange(gaps, 0), end - position};
    return ngram != 0;
  };
  for (const Gap& gap : rule.gaps()) {
    if (!add_run_up_to(gap.source.start)) return false;
    position = gap.source.end;
    ++gaps;
  }
  if (!add_run_up_to(rule.source.end)) return false;
  if (count == 0) return true;
  if (!outer_gaps) slots[0].gaps_before = gaps = 0;
  if (count == 1 && slots[0].gaps_before + gaps == 0) return slots[0].length <= index_.max_span_;

  const auto runs = std::span(slots).first(count);
  Hash key = gaps;
  std::size_t rarest = 0;
  for (std::size_t at = 0; at < runs.size(); ++at) {
    if (positions(runs[at]).size() < positions(runs[rarest]).size()) rarest = at;
    key = extend(key, join(runs[at].gaps_before, runs[at].ngram));
  }
  if (positions(runs[rarest]).size() <= kFewPositions || count == 1)
    return can_place(runs, rarest, gaps);
  auto& slot = index_.answers_[(key >> 1) & (index_.answers_.size() - 1)];
  if (const Hash known = slot.load(std::memory_order_relaxed); known >> 1 == key >> 1)
    return known & 1;
  const bool answer = can_place(runs, rarest, gaps);
  slot.store(key >> 1 << 1 | answer, std::memory_order_relaxed);
  return answer;
}

// At each position of the anchor, the other runs take the nearest place that they can.
bool TextMatcher::can_place(std::span<const Run> runs, std::size_t anchor, int gaps_after) const {
  return std::ranges::any_of(positions(runs[anchor]), [&](int position) {
    const auto [first, last] = index_.sentence_at_[position];
    int start = position - runs[anchor].gaps_before, end = position + runs[anchor].length;
    const int earliest = std::max(first, end - index_.max_span_);
    for (std::size_t at = anchor; at-- > 0;) {
      const auto* ngrams = index_.ngrams_at_[runs[at].length - 1].data();
      for (start -= runs[at].length; start >= earliest && ngrams[start] != runs[at].ngram;) --start;
      start -= runs[at].gaps_before;
    }
    if (start < earliest) return false;
    const int latest = std::min(last, start + index_.max_span_);
    for (const Run& run : runs.subspan(anchor + 1)) {
      const auto* ngrams = index_.ngrams_at_[run.length - 1].data();
      for (end += run.gaps_before; end < latest && ngrams[end] != run.ngram;) ++end;
      end += run.length;
    }
    return end + gaps_after <= latest;
  });
}

std::span<const int> TextMatcher::positions(const Run& run) const {
  const int* all = index_.positions_.data();
  return {all + index_.first_position_[run.ngram], all + index_.first_position_[run.ngram + 1]};
}

}  // namespace lrhiero
