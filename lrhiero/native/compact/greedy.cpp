#include "compact/greedy.hpp"

#include <algorithm>
#include <map>
#include <numeric>
#include <utility>

namespace lrhiero {
namespace {

constexpr std::int32_t kUncovered = -1;

class Cover {
 public:
  explicit Cover(const GraphView& graph)
      : graph_(graph),
        degrees_(graph.rule_count),
        user_offsets_(graph.rule_count + 1),
        users_(graph.rules.size()),
        chosen_(graph.pair_offsets.size() - 1, kUncovered) {
    for (int rule : graph.rules) ++degrees_[rule];
    std::partial_sum(degrees_.begin(), degrees_.end(), user_offsets_.begin() + 1);
    std::vector<std::int32_t> next_user = user_offsets_;
    for (int pair = 0; pair < std::ssize(chosen_); ++pair) {
      for (int at = graph.pair_offsets[pair]; at < graph.pair_offsets[pair + 1]; ++at) {
        derivations_.push_back({pair, int(rules_of(at, at + 1).size())});
        for (int rule : rules_of(at, at + 1)) users_[next_user[rule]++] = at;
      }
    }
  }

  // Degrees only fall. So a rule waits in the bucket of a degree that it once had, and moves down
  // if its turn finds it out of date.
  std::vector<std::int32_t> run() && {
    std::map<int, std::vector<std::int32_t>, std::greater<>> buckets;
    for (int rule = 0; rule < graph_.rule_count; ++rule) buckets[degrees_[rule]].push_back(rule);
    for (auto& [degree, rules] : buckets) {
      if (degree == 0) break;
      std::ranges::sort(rules);
      for (int rule : std::exchange(rules, {})) {
        if (degrees_[rule] == degree) {
          select(rule);
        } else {
          buckets[degrees_[rule]].push_back(rule);
        }
      }
    }
    return std::move(chosen_);
  }

 private:
  struct Derivation {
    std::int32_t pair, missing_rules;
  };

  void select(int rule) {
    for (int user = user_offsets_[rule]; user < user_offsets_[rule + 1]; ++user) {
      auto& [pair, missing_rules] = derivations_[users_[user]];
      if (chosen_[pair] != kUncovered || --missing_rules > 0) continue;
      chosen_[pair] = users_[user];
      for (int other : rules_of(graph_.pair_offsets[pair], graph_.pair_offsets[pair + 1])) {
        --degrees_[other];
      }
    }
  }

  // Of the derivations from `first` up to but excluding `end`.
  std::span<const std::int32_t> rules_of(int first, int end) const {
    const int start = graph_.derivation_offsets[first];
    return graph_.rules.subspan(start, graph_.derivation_offsets[end] - start);
  }

  const GraphView& graph_;
  std::vector<std::int32_t> degrees_;               // Counting only pairs not yet covered.
  std::vector<std::int32_t> user_offsets_, users_;  // The derivations that each rule is in.
  std::vector<Derivation> derivations_;
  std::vector<std::int32_t> chosen_;
};

}  // namespace

std::vector<std::int32_t> greedy_cover(const GraphView& graph) { return Cover(graph).run(); }

}  // namespace lrhiero
