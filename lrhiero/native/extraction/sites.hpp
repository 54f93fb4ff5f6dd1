// In a long sentence the same words give a rule many times, as its outer gaps grow. Occurrences of
// one rule whose words stand in the same places are one site, and need their keys only once.
#pragma once

#include <stdexcept>

#include "common/flat_map.hpp"
#include "common/hash.hpp"
#include "extraction/sentence_pair.hpp"

namespace lrhiero {

using Members = std::uint8_t;  // A bit for each grammar of a family.
constexpr std::size_t kMaxMembers = 8;

struct Site {
  Rule rule;           // Its first occurrence.
  std::int64_t place;  // Its number in the batch. Each member's rules come in their own order.
  Members members;     // Those that have the rule here.
  std::uint32_t occurrences;

  Site(const Rule& rule, std::int64_t place, Members members)
      : rule(rule), place(place), members(members), occurrences(1) {}
};

// Those of one sentence at a time, for grammars that differ in their number of gaps alone.
class Sites {
 public:
  explicit Sites(std::vector<int> gaps_of_members) : most_gaps_(std::move(gaps_of_members)) {
    if (width() == 0 || width() > kMaxMembers) throw std::invalid_argument("1 to 8 grammars");
    for (int gaps = 0; gaps <= kMaxGaps; ++gaps) {
      for (std::size_t member = 0; member < width(); ++member) {
        admitting_[gaps] |= (gaps <= most_gaps_[member]) << member;
      }
    }
  }

  // Without, only which sites there are is known, and not their counts or occurrences.
  bool with_counts = true;

  void begin_sentence() {
    first_place_ += std::ssize(sites_);
    clear();
  }
  void clear() {
    sites_.clear();
    counts_.clear();
    serve(~Members{0});
  }
  // The rules that follow are these members' alone.
  void serve(Members members) {
    served_ = members;
    numbers_.clear();
  }

  // The rules of an initial phrase pair share one count. with_up_to(gaps) tells how many there are.
  template <class CountRules>
  void begin_pair(CountRules with_up_to) {
    for (std::size_t member = 0; member < width() && with_counts; ++member) {
      shares_[member] = 1.0 / std::max<int>(with_up_to(most_gaps_[member]), 1);
    }
  }

  // An occurrence in that pair. `make_rule` is called only for a new site.
  template <class MakeRule>
  void add(Hash key, MakeRule make_rule) {
    const auto [number, is_new] = numbers_.insert(key, sites_.size());
    if (is_new) return add_new(make_rule());
    if (!with_counts) return;
    ++sites_[number].occurrences;
    double* counts = &counts_[number * width()];
    for (std::size_t member = 0; member < width(); ++member) counts[member] += shares_[member];
  }

  // An occurrence that has no other at its site.
  void add_new(const Rule& rule) {
    const Members members = admitting_[rule.gap_count] & served_;
    sites_.emplace_back(rule, first_place_ + std::ssize(sites_), members);
    if (!with_counts) return;
    for (std::size_t member = 0; member < width(); ++member) counts_.push_back(shares_[member]);
  }

  void add_pair(std::span<const Rule> rules) {
    begin_pair([&](int gaps) {
      return std::ranges::count_if(rules, [&](const Rule& rule) { return rule.gap_count <= gaps; });
    });
    // In a loop of their own, the keys don't wait for each other.
    keys_.resize(rules.size());
    std::ranges::transform(rules, keys_.begin(), key_of);
    for (std::size_t at = 0; at < rules.size(); ++at) {
      if (rules[at].gap_count == 0) {
        add_new(rules[at]);
      } else {
        add(keys_[at], [&]() -> const Rule& { return rules[at]; });
      }
    }
  }

  std::span<const Site> all() const { return sites_; }
  double count(const Site& site, std::size_t member) const {
    return site.members >> member & 1 ? counts_[(site.place - first_place_) * width() + member] : 0;
  }

 private:
  std::size_t width() const { return most_gaps_.size(); }

  // Which words there are, and where the gaps stand among them. An edge that two spans share
  // cancels out, so it does not matter how far an outer gap reaches.
  static Hash key_of(const Rule& rule) {
    static const auto kEdges = [] {
      std::vector<std::array<Hash, 2>> hashes(INT16_MAX + 1);
      for (std::size_t at = 0; at < hashes.size(); ++at)
        hashes[at] = {extend(0, at), extend(1, at)};
      return hashes;
    }();
    const auto edges = [of = kEdges.data()](const PhrasePair& pair) {
      const auto [source, target] = pair;
      return of[source.start][0] ^ of[source.end][0] ^ of[target.start][1] ^ of[target.end][1];
    };
    Hash words = edges(rule), shape = rule.label;
    int skipped = rule.source.start;
    for (const Gap& gap : rule.gaps()) {
      words ^= edges(gap);
      int in_target = gap.target.start - rule.target.start;
      for (const Gap& other : rule.gaps()) {
        in_target -= (other.target.start < gap.target.start) * (other.target.size() - 1);
      }
      shape = extend(shape, join(gap.label, Span(gap.source.start - skipped, in_target).key()));
      skipped += gap.source.size() - 1;
    }
    return words ^ shape;
  }

  std::vector<int> most_gaps_;
  std::array<Members, kMaxGaps + 1> admitting_{};  // By a rule's number of gaps.
  Members served_ = 0;
  std::array<double, kMaxMembers> shares_{};
  std::int64_t first_place_ = 0;
  std::vector<Site> sites_;
  std::vector<double> counts_;  // A row for each site.
  std::vector<Hash> keys_;
  FlatMap<std::uint32_t> numbers_;
};

}  // namespace lrhiero
