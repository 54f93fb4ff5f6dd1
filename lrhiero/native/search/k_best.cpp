#include "search/k_best.hpp"

#include <deque>

namespace lrhiero {
namespace {

// A polynomial hash modulo 2⁶¹ − 1, so that the hash of a string follows from those of its parts.
struct Yield {
  static constexpr std::uint64_t kPrime = (std::uint64_t{1} << 61) - 1;
  std::uint64_t value = 0, shift = 1;

  static Yield of(Symbol word) { return {extend(0, word) % kPrime, 0x1b873593cc9e2d51 % kPrime}; }
  static std::uint64_t times(std::uint64_t one, std::uint64_t other) {
    const auto product = static_cast<unsigned __int128>(one) * other;
    return ((std::uint64_t(product) & kPrime) + std::uint64_t(product >> 61)) % kPrime;
  }
  void append(const Yield& next) {
    *this = {(times(value, next.shift) + next.value) % kPrime, times(shift, next.shift)};
  }
};

struct Choice {
  float score;
  const Hypergraph::Edge* edge;
  std::array<std::uint32_t, kMaxGaps + 1> ranks{};  // Which derivation of each tail.
  Yield yield = {};

  bool operator<(const Choice& other) const { return score < other.score; }
};

class KBest {
 public:
  explicit KBest(const Hypergraph& graph) : graph_(graph) {}

  // Null if the node has no more translations. The next call may move the result.
  const Choice* nth(NodeId node, std::size_t rank) {
    Lists& lists = lists_of(node);
    while (lists.found.size() <= rank) {
      if (lists.last) push_successors(lists, *std::exchange(lists.last, std::nullopt));
      if (lists.candidates.empty()) return nullptr;
      std::pop_heap(lists.candidates.begin(), lists.candidates.end());
      Choice choice = lists.candidates.back();
      lists.candidates.pop_back();
      const auto tails = graph_.tails(*choice.edge);
      graph_.spell(
          *choice.edge, [&](TargetSymbol word) { choice.yield.append(Yield::of(word.symbol)); },
          [&](int tail) { choice.yield.append(nth(tails[tail], choice.ranks[tail])->yield); });
      if (seen_.insert(extend(node, choice.yield.value), true).second)
        lists.found.push_back(choice);
      lists.last = choice;
    }
    return &lists.found[rank];
  }

  void unfold(NodeId node, std::size_t rank, Derivation& derivation) {
    const Choice choice = *nth(node, rank);
    const Step step = choice.edge->step;
    const auto tails = graph_.tails(*choice.edge);
    if (step.application && !graph_.is_chain()) derivation.steps.push_back(step);
    graph_.spell(
        *choice.edge, [&](TargetSymbol word) { derivation.words.push_back(word); },
        [&](int tail) { unfold(tails[tail], choice.ranks[tail], derivation); });
    if (step.application && graph_.is_chain()) derivation.steps.push_back(step);
  }

 private:
  struct Lists {
    std::vector<Choice> found, candidates;
    std::optional<Choice> last;  // Its successors are not among the candidates yet.
  };

  Lists& lists_of(NodeId node) {
    const auto [index, is_new] = indices_.insert(node, lists_.size());
    if (!is_new) return lists_[index];
    Lists& lists = lists_.emplace_back();
    for (auto* edge = graph_.best_edge(node); edge; edge = graph_.next_edge(*edge)) {
      // Pushed one by one, so that the first best edge stays on top in a tie.
      push(lists, {edge->score, edge});
    }
    return lists;
  }

  // Raising a rank only where all later ones are zero reaches each combination once.
  void push_successors(Lists& lists, const Choice& choice) {
    const auto tails = graph_.tails(*choice.edge);
    for (int tail = std::ssize(tails) - 1; tail >= 0; --tail) {
      const std::uint32_t rank = choice.ranks[tail];
      const float before = nth(tails[tail], rank)->score;
      if (const Choice* worse = nth(tails[tail], rank + 1)) {
        Choice successor{choice.score + (worse->score - before), choice.edge, choice.ranks};
        ++successor.ranks[tail];
        push(lists, successor);
      }
      if (rank > 0) return;
    }
  }

  static void push(Lists& lists, const Choice& choice) {
    lists.candidates.push_back(choice);
    std::push_heap(lists.candidates.begin(), lists.candidates.end());
  }

  const Hypergraph& graph_;
  FlatMap<std::uint32_t> indices_;
  std::deque<Lists> lists_;
  FlatMap<bool> seen_;
};

}  // namespace

std::vector<Derivation> k_best(const Hypergraph& graph, NodeId goal, std::size_t count) {
  KBest lists(graph);
  std::vector<Derivation> derivations;
  for (std::size_t rank = 0; rank < count; ++rank) {
    const Choice* choice = lists.nth(goal, rank);
    if (!choice) break;
    Derivation& derivation = derivations.emplace_back();
    derivation.score = choice->score;
    if (rank > 0) {
      derivation.steps.reserve(derivations[0].steps.size() + 4);
      derivation.words.reserve(derivations[0].words.size() + 4);
    }
    lists.unfold(goal, rank, derivation);
  }
  return derivations;
}

}  // namespace lrhiero
