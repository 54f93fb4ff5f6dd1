#include "extraction/text_index.hpp"

#include <algorithm>
#include <numeric>

namespace lrhiero {
namespace {

constexpr int kFewPositions = 4;  // Trying so many costs less than a look at the answers.

}  // namespace

TextIndex::TextIndex(std::span<const std::int64_t> offsets, std::span<const std::int32_t> words,
                     int longest_run, int max_span)
    : longest_run_(longest_run), max_span_(max_span) {
  std::vector<std::pair<NGram, int>> found;
  for (std::size_t sentence = 0; sentence + 1 < offsets.size(); ++sentence) {
    const int start = offsets[sentence], end = offsets[sentence + 1];
    sentence_starts_.resize(end, start);
    for (int first = start; first < end; ++first) {
      NGram ngram = 0;
      for (int at = first; at < std::min(end, first + longest_run) && words[at] >= 0; ++at) {
        ngram = longer_.insert(join(ngram, words[at]), longer_.size() + 1).first;
        found.emplace_back(ngram, first);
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
    slots[count++] = {ngram, std::exchange(gaps, 0), end - position, nullptr, nullptr};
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
  bool has_rare_run = false;
  for (Run& run : runs) {
    run.next = index_.positions_.data() + index_.first_position_[run.ngram];
    run.end = index_.positions_.data() + index_.first_position_[run.ngram + 1];
    has_rare_run |= run.end - run.next <= kFewPositions;
    key = extend(key, join(run.gaps_before, run.ngram));
  }
  if (has_rare_run || count == 1) return can_place(runs, gaps);
  auto& slot = index_.answers_[(key >> 1) & (index_.answers_.size() - 1)];
  if (const Hash known = slot.load(std::memory_order_relaxed); known >> 1 == key >> 1)
    return known & 1;
  const bool answer = can_place(runs, gaps);
  slot.store(key >> 1 << 1 | answer, std::memory_order_relaxed);
  return answer;
}

// Each run takes its first possible position. A later start cannot end sooner, so a failure tells
// how far to leap, and the rarest run bounds the number of leaps.
bool TextMatcher::can_place(std::span<Run> runs, int gaps_after) const {
  for (int earliest = 0;;) {
    int end = earliest;
    for (Run& run : runs) {
      if (*run.next < end + run.gaps_before) {
        run.next = std::lower_bound(run.next, run.end, end + run.gaps_before);
        if (run.next == run.end) return false;
      }
      end = *run.next + run.length;
    }
    if ((end += gaps_after) > std::ssize(index_.sentence_starts_)) return false;
    earliest = std::max(index_.sentence_starts_[end - 1], end - index_.max_span_);
    if (*runs[0].next - runs[0].gaps_before >= earliest) return true;
  }
}

}  // namespace lrhiero
