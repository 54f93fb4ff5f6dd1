#include "tuning/reference_ngrams.hpp"

#include <algorithm>
#include <utility>

namespace lrhiero::tuning {

template <bool kGrow, typename Map>
ReferenceNgrams::Ngram ReferenceNgrams::find(Map& map, typename Map::key_type key) {
  if constexpr (kGrow) {
    const auto [entry, is_new] = map.try_emplace(key, static_cast<Ngram>(nodes_.size()));
    if (is_new) nodes_.emplace_back();
    return entry->second;
  } else {
    const auto entry = map.find(key);
    return entry == map.end() ? kAbsent : entry->second;
  }
}

template <bool kGrow, typename Visit>
std::size_t ReferenceNgrams::for_each_ngram(std::string_view text, Visit visit) {
  std::array<Ngram, kOrder> ending_here;
  ending_here.fill(kAbsent);
  std::size_t words = 0;
  for (std::size_t begin = 0, end; begin < text.size(); begin = end + 1) {
    end = std::min(text.find(' ', begin), text.size());
    if (end == begin) continue;
    ++words;
    const Ngram word = find<kGrow>(unigrams_, text.substr(begin, end - begin));
    for (std::size_t n = kOrder - 1; n > 0; --n) {
      const std::uint64_t prefix = ending_here[n - 1];
      const bool possible = prefix != kAbsent && word != kAbsent;
      ending_here[n] = possible ? find<kGrow>(extensions_, prefix << 32 | word) : kAbsent;
    }
    ending_here[0] = word;
    for (std::size_t n = 0; n < kOrder; ++n) {
      if (ending_here[n] == kAbsent) continue;
      touched_.push_back(ending_here[n]);
      visit(nodes_[ending_here[n]], n);
    }
  }
  for (const Ngram ngram : touched_) nodes_[ngram].seen = 0;
  touched_.clear();
  return words;
}

ReferenceNgrams::ReferenceNgrams(std::span<const std::string_view> references) {
  for (const std::string_view reference : references) {
    lengths_.push_back(for_each_ngram<true>(reference, [](Node& node, std::size_t) {
      node.allowed = std::max(node.allowed, ++node.seen);
    }));
  }
}

double ReferenceNgrams::closest_length(double length) const {
  return std::ranges::min(lengths_, {}, [&](double candidate) {
    return std::pair(std::abs(candidate - length), candidate);
  });
}

Totals ReferenceNgrams::statistics(std::string_view text) {
  Totals totals{};
  const double length = for_each_ngram<false>(text, [&](Node& node, std::size_t n) {
    totals[kMatches + n] += std::clamp(node.allowed - node.seen++, 0.0, 1.0);
  });
  totals[kLength] = length;
  totals[kReferenceLength] = closest_length(length);
  for (std::size_t n = 0; n < kOrder; ++n) totals[kNgrams + n] = std::max(0.0, length - n);
  return totals;
}

}  // namespace lrhiero::tuning
