#include "compact/sentence_index.hpp"

#include <algorithm>

#include "compact/rule_text.hpp"

namespace lrhiero {
namespace {

constexpr int kLongestNgram = 5;
constexpr std::size_t kCandidatesWorthCaching = 32;
constexpr std::size_t kMaxCachedSentences = 1 << 26;

}  // namespace

SentenceIndex::SentenceIndex(StringsView sentences) : sentences_(sentences.size()) {
  for (int id = 0; id < std::ssize(sentences_); ++id) {
    std::vector<Hash>& words = sentences_[id];
    for_each_token(sentences[id], [&](std::string_view word) { words.push_back(hash_text(word)); });
    for (int start = 0; start < std::ssize(words); ++start) {
      Hash ngram = 0;
      for (int at = start; at < std::min<int>(start + kLongestNgram, words.size()); ++at) {
        ngram = extend(ngram, words[at]);
        const auto [index, is_new] = ngram_ids_.insert(ngram, sentences_by_ngram_.size());
        if (is_new) sentences_by_ngram_.emplace_back();
        Sentences& holders = sentences_by_ngram_[index];
        if (holders.empty() || holders.back() != id) holders.push_back(id);
      }
    }
  }
}

std::span<const std::int32_t> SentenceIndex::sentences_with(std::string_view side) {
  split_into_runs(side);
  const auto candidates = sentences_with_rarest_run();
  const bool is_costly = candidates.size() >= kCandidatesWorthCaching;
  const Hash key = is_costly ? hash_text(side) : 0;
  if (is_costly) {
    if (const auto cached = cache_.find(key); cached != cache_.end()) return cached->second;
  }
  found_.clear();
  for (int id : candidates) {
    if (matches(sentences_[id])) found_.push_back(id);
  }
  if (is_costly) {
    if ((cached_sentences_ += found_.size() + kCandidatesWorthCaching) > kMaxCachedSentences) {
      cache_.clear();
      cached_sentences_ = 0;
    }
    cache_.emplace(key, found_);
  }
  return found_;
}

void SentenceIndex::split_into_runs(std::string_view side) {
  side_words_.clear();
  runs_.assign(1, {});
  const auto close_run = [&] {
    const Run last = runs_.back();
    if (last.end > last.start) runs_.push_back({0, last.end, last.end});
  };
  read_side(
      side,
      [&](std::string_view word) {
        side_words_.push_back(hash_text(word));
        ++runs_.back().end;
      },
      [&](int) {
        close_run();
        ++runs_.back().gaps_before;
      });
  close_run();
}

std::span<const std::int32_t> SentenceIndex::sentences_with_rarest_run() const {
  std::span<const std::int32_t> rarest;
  for (const Run& run : std::span(runs_).first(runs_.size() - 1)) {
    Hash ngram = 0;
    for (int at = run.start; at < std::min(run.end, run.start + kLongestNgram); ++at) {
      ngram = extend(ngram, side_words_[at]);
    }
    const std::uint32_t* index = ngram_ids_.find(ngram);
    if (!index) return {};
    const Sentences& holders = sentences_by_ngram_[*index];
    if (rarest.empty() || holders.size() < rarest.size()) rarest = holders;
  }
  return rarest;
}

// Gaps may be of any length, so the leftmost place for each run is as good as any.
bool SentenceIndex::matches(std::span<const Hash> sentence) const {
  for (const Run& run : runs_) {
    if (std::ssize(sentence) < run.gaps_before) return false;
    if (run.start == run.end) break;
    const auto match = std::search(sentence.begin() + run.gaps_before, sentence.end(),
                                   side_words_.begin() + run.start, side_words_.begin() + run.end);
    if (match == sentence.end()) return false;
    sentence = {match + (run.end - run.start), sentence.end()};
  }
  return true;
}

}  // namespace lrhiero
