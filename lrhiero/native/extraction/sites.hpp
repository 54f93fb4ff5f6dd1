// In a long sentence the same words give a rule many times, as its outer gaps grow. Occurrences of
// one rule whose words stand in the same places are one site, and need their keys only once.
#pragma once

#include "common/flat_map.hpp"
#include "extraction/family.hpp"

namespace lrhiero {

class Sites {
 public:
  void begin_sentence() { numbers_.clear(); }

  // The number that the site was given, and whether it got `number` just now.
  std::pair<std::uint32_t&, bool> insert(const Occurrence& seen, std::uint32_t number) {
    const Rule& rule = seen.rule;
    Hash source = join(seen.members, rule.label), target = 0;
    for_each_part(
        rule, &Rule::source, [&](Span run) { source = extend(source, run.key()); },
        [&](int index) { source = extend(source, ~Hash{rule.gap_slots[index].label}); });
    for_each_part(
        rule, &Rule::target, [&](Span run) { target = extend(target, run.key()); },
        [&](int index) { target = extend(target, ~Hash(index)); });
    return numbers_.insert(extend(source, target), number);
  }

 private:
  FlatMap<std::uint32_t> numbers_;
};

}  // namespace lrhiero
