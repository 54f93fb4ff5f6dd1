#include "compact/sentence_index.hpp"

#include <bit>
#include <limits>
#include <stdexcept>

#include "compact/rule_text.hpp"

namespace lrhiero {
namespace {

constexpr std::uint32_t kLongestNgram = 5;
constexpr std::size_t kMostWordsPerBit = 2048;
constexpr std::size_t kCandidatesWorthCaching = 32;
constexpr std::size_t kMaxCachedSentences = 1 << 26, kMaxCachedSides = 1 << 23;

// The first set bit from `from` on, or any position from `end` on if there is none before that.
std::uint32_t next_bit(const std::uint64_t* bitmap, std::uint32_t from, std::uint32_t end) {
  for (; from < end; from = (from | 63) + 1) {
    if (const auto bits = bitmap[from / 64] >> from % 64) return from + std::countr_zero(bits);
  }
  return end;
}

}  // namespace

template <class Visit>
void SentenceIndex::for_each_ngram(Visit visit) const {
  for (Position start = 0; start < words_.size(); ++start) {
    const Position end = std::min(start + kLongestNgram, sentence_starts_[sentence_at_[start] + 1]);
    Hash ngram = 0;
    for (Position at = start; at < end; ++at) visit(ngram = extend(ngram, words_[at]), start);
  }
}

SentenceIndex::SentenceIndex(StringsView sentences) {
  for (std::size_t id = 0; id < sentences.size(); ++id) {
    for_each_token(sentences[id],
                   [&](std::string_view word) { words_.push_back(hash_text(word)); });
    sentence_at_.resize(words_.size(), id);
    sentence_starts_.push_back(words_.size());
  }
  if (words_.size() > std::numeric_limits<Position>::max() / kLongestNgram) {
    throw std::overflow_error("too many words");
  }
  frequent_ = words_.size() / kMostWordsPerBit + kCandidatesWorthCaching;

  FlatMap<std::uint32_t> counts;
  for_each_ngram([&](Hash ngram, Position) { ++counts.insert(ngram, 0).first; });
  for_each_ngram([&](Hash ngram, Position start) {
    const std::uint32_t count = *counts.find(ngram);
    const auto [slice, is_new] = ngrams_.insert(ngram, {std::uint32_t(positions_.size()), 0});
    if (is_new) positions_.resize(positions_.size() + count);
    positions_[slice.start + slice.size++] = start;
    if (count < frequent_) return;
    auto& bitmap = bitmaps_.try_emplace(ngram, words_.size() / 64 + 1).first->second;
    bitmap[start / 64] |= std::uint64_t{1} << start % 64;
  });
}

SortedList SentenceIndex::sentences_with(std::string_view side) {
  const Hash key = split_into_runs(side);
  SortedList rarest;
  for (Run& run : runs_) {
    const Slice* slice = ngrams_.find(run.ngram);
    if (!slice) return {};
    run.positions = SortedList(positions_).subspan(slice->start, slice->size);
    if (slice->size >= frequent_) run.bitmap = bitmaps_.at(run.ngram).data();
    if (rarest.empty() || slice->size < rarest.size()) rarest = run.positions;
  }
  const bool is_costly = rarest.size() >= kCandidatesWorthCaching;
  if (const Slice* slice = is_costly ? cache_.find(key) : nullptr) {
    return SortedList(cached_).subspan(slice->start, slice->size);
  }
  find_sentences(rarest);
  if (is_costly) {
    if (cached_.size() + found_.size() > kMaxCachedSentences || cache_.size() > kMaxCachedSides) {
      cache_ = {};
      cached_.clear();
    }
    cache_.insert(key, {std::uint32_t(cached_.size()), std::uint32_t(found_.size())});
    cached_.insert(cached_.end(), found_.begin(), found_.end());
  }
  return found_;
}

// Returns a hash of the side, whatever the numbers of its gaps.
Hash SentenceIndex::split_into_runs(std::string_view side) {
  side_words_.clear();
  runs_.clear();
  Position gaps = 0;
  Hash key = 0;
  read_side(
      side,
      [&](std::string_view word) {
        if (gaps > 0 || runs_.empty()) runs_.push_back({gaps, Position(side_words_.size())});
        side_words_.push_back(hash_text(word));
        Run& run = runs_.back();
        if (run.size++ < kLongestNgram) run.ngram = extend(run.ngram, side_words_.back());
        key = extend(key, side_words_.back() + std::exchange(gaps, 0));
      },
      [&](int) { ++gaps; });
  gaps_at_end_ = gaps;
  return extend(key, gaps);
}

// Gaps may be of any length, so the leftmost place for each run is as good as any.
void SentenceIndex::find_sentences(SortedList candidates) {
  found_.clear();
  Position end = 0;
  for (Position candidate : candidates) {
    if (candidate < end) continue;
    const std::uint32_t id = sentence_at_[candidate];
    Position at = sentence_starts_[id];
    end = sentence_starts_[id + 1];
    for (Run& run : runs_) {
      at = find(run, at + run.gaps_before, end) + run.size;
      if (at > end) break;
    }
    if (at + gaps_at_end_ <= end) found_.push_back(id);
  }
}

// Where the run next occurs whole before `end`, or else `end`. `from` never goes back.
SentenceIndex::Position SentenceIndex::find(Run& run, Position from, Position end) const {
  const auto words = std::span(side_words_).subspan(run.start, run.size);
  for (;; ++from) {
    if (run.bitmap) {
      from = next_bit(run.bitmap, from, end);
    } else {
      run.positions = skip_below(run.positions, from);
      from = run.positions.empty() ? end : run.positions.front();
    }
    if (from + run.size > end) return end;
    if (run.size <= kLongestNgram || std::equal(words.begin(), words.end(), &words_[from])) {
      return from;
    }
  }
}

}  // namespace lrhiero
