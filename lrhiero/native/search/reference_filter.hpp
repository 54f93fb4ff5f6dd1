// The rules of a source side whose words could be part of a reference.
#pragma once

#include "search/rule_store.hpp"

namespace lrhiero {

class ReferenceFilter {
 public:
  explicit ReferenceFilter(const RuleStore& store) : store_(store) {}

  void set_reference(std::span<const Symbol> reference) {
    reference_ = reference;
    signature_ = signature(reference);
    if (signatures_.size() > kMaxSignatures) {
      signatures_.clear();
      first_signatures_.clear();
    }
  }

  // Valid until the next call.
  std::span<const RuleId> rules_at(Hash node) {
    const auto rules = store_.rules_at(node);
    const auto [first, is_new] = first_signatures_.insert(node, signatures_.size());
    if (is_new) {
      for (RuleId rule : rules) signatures_.push_back(signature(target_of(rule)));
    }
    kept_.clear();
    for (std::size_t at = 0; at < rules.size(); ++at) {
      if ((signatures_[first + at] & ~signature_) == 0 && fits(target_of(rules[at]))) {
        kept_.push_back(rules[at]);
      }
    }
    return kept_;
  }

 private:
  static constexpr std::size_t kMaxSignatures = 1 << 24;

  // A bit for each word. Frequent source sides have thousands of rules and come up in sentence
  // after sentence, and this turns most of them away without reading them again.
  static std::uint64_t signature(std::span<const Symbol> symbols) {
    std::uint64_t bits = 0;
    for (Symbol symbol : symbols) bits |= std::uint64_t{!is_gap(symbol)} << (symbol & 63);
    return bits;
  }

  std::span<const Symbol> target_of(RuleId rule) {
    store_.record_of(rule).read(target_);
    return target_;
  }

  // Whether the runs of words all occur in the reference, in their order.
  bool fits(std::span<const Symbol> target) const {
    auto position = reference_.begin();
    for (auto start = target.begin(); start != target.end();) {
      const auto end = std::find_if(start, target.end(), is_gap);
      position = std::search(position, reference_.end(), start, end);
      if (reference_.end() - position < end - start) return false;
      position += end - start;
      start = std::find_if_not(end, target.end(), is_gap);
    }
    return true;
  }

  const RuleStore& store_;
  std::span<const Symbol> reference_;
  std::uint64_t signature_ = 0;
  FlatMap<std::size_t> first_signatures_;
  std::vector<std::uint64_t> signatures_;
  std::vector<Symbol> target_;
  std::vector<RuleId> kept_;
};

}  // namespace lrhiero
