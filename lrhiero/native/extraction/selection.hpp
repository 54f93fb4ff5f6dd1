// What a filtered table keeps, and which other rules add to the totals of what it keeps.
#pragma once

#include "common/arrays.hpp"
#include "extraction/marks.hpp"
#include "extraction/sites.hpp"
#include "extraction/text_index.hpp"

namespace lrhiero {

// The place of a site that only adds to totals.
constexpr std::int64_t kNotKept = -1;

// One of several passes, which each take a share of the target sides.
struct Round {
  std::uint32_t number, count;

  bool takes(Hash target) const {
    return std::uint64_t{std::uint32_t(extend(0, target))} * count >> 32 == number;
  }
};

class Selection {
 public:
  Selection(const Ragged<std::int32_t>& sentences, int longest_run, int max_span,
            std::size_t filter_words)
      : text(view(sentences.first), view(sentences.second), longest_run, max_span),
        words_(filter_words + 1) {}

  // The target sides of the rules that fit the text. A false positive only costs a row.
  KeyFilter targets() { return {words_}; }

  const TextIndex text;

 private:
  std::vector<std::uint64_t> words_;
};

// Picks sites by their places, which ascend.
class Places {
 public:
  explicit Places(const Array<std::int64_t>& places) : left_(view(places)) {}

  const Site* next_in(const Sites& sites) {
    const auto all = sites.all();
    if (left_.empty() || all.empty()) return nullptr;
    const std::size_t index = left_.front() - all.front().place;
    if (index >= all.size()) return nullptr;
    left_ = left_.subspan(1);
    return &all[index];
  }

 private:
  std::span<const std::int64_t> left_;
};

}  // namespace lrhiero
