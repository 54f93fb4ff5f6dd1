// Grammars that differ in their number of gaps alone, extracted together from nothing but the text.
#pragma once

#include <stdexcept>

#include "extraction/extractor.hpp"
#include "extraction/phrase_pairs.hpp"

namespace lrhiero {

using Members = std::uint8_t;  // A bit for each.
constexpr std::size_t kMaxMembers = 8;

struct Occurrence {
  const Rule& rule;
  std::int64_t place;  // Its number in the batch. Each member's rules come in their own order.
  Members members;     // Those that have the rule here.
  // For each of those, how many rules share the count of the initial phrase pair.
  const std::array<std::uint32_t, kMaxMembers>& sharers;
};

class Family {
 public:
  // By rising number of gaps.
  Family(std::vector<Extractor> extractors, std::size_t max_loose_pairs)
      : extractors_(std::move(extractors)), max_loose_pairs_(max_loose_pairs) {
    if (size() == 0 || size() > kMaxMembers) throw std::invalid_argument("1 to 8 grammars");
    for (int gaps = 0; gaps <= kMaxGaps; ++gaps) {
      for (std::size_t member = 0; member < size(); ++member) {
        admitting_[gaps] |= (gaps <= extractors_[member].limits.gaps) << member;
      }
    }
  }

  std::size_t size() const { return extractors_.size(); }
  const Extractor& widest() const { return extractors_.back(); }

  // Calls begin(sentence, tight pairs) for each sentence, and then visit(sentence, occurrence).
  template <class Begin, class Visit>
  void scan(const Batch& batch, const BatchLabels& labels, Begin begin, Visit visit) const {
    std::int64_t place = 0;
    std::array<std::uint32_t, kMaxMembers> sharers{};
    std::vector<Rule> held;
    std::vector<std::size_t> pair_sizes;
    const RuleSink hold = [&](std::span<const Rule> rules) {
      held.insert(held.end(), rules.begin(), rules.end());
      pair_sizes.push_back(rules.size());
    };
    for (std::size_t index = 0; index < batch.size(); ++index) {
      const SentencePair sentence = batch[index];
      const Parse parse = parse_at(labels, index);
      const auto tight = tight_pairs(sentence), loose = loose_around(sentence, tight);
      const auto share = [&](std::span<const Rule> rules, Members among) {
        for (std::size_t member = 0; member < size(); ++member) {
          sharers[member] = std::ranges::count_if(
              rules, [&](const Rule& rule) { return admitting_[rule.gap_count] >> member & 1; });
        }
        for (const Rule& rule : rules) {
          const Members members = admitting_[rule.gap_count] & among;
          visit(sentence, Occurrence{rule, place++, members, sharers});
        }
      };
      begin(sentence, tight);
      held.clear();
      pair_sizes.clear();
      if (size() > 1 && parse.empty() && widest().extract(sentence, {tight, loose}, {}, hold)) {
        const Rule* next = held.data();
        for (std::size_t rules : pair_sizes) share({std::exchange(next, next + rules), rules}, 255);
        continue;
      }
      for (std::size_t member = 0; member < size(); ++member) {
        extractors_[member].extract(sentence, {tight, loose}, parse,
                                    [&](auto rules) { share(rules, 1 << member); });
      }
    }
  }

 private:
  std::vector<PhrasePair> loose_around(const SentencePair& sentence,
                                       std::span<const PhrasePair> tight) const {
    const Limits& limits = widest().limits;
    if (!limits.loose_terminals) return {};
    return loose_pairs(sentence, tight, limits.max_terminal_length, max_loose_pairs_);
  }

  std::vector<Extractor> extractors_;
  std::size_t max_loose_pairs_;
  std::array<Members, kMaxGaps + 1> admitting_{};  // By a rule's number of gaps.
};

}  // namespace lrhiero
