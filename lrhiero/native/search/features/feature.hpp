// What a feature can do. Each derives from Feature, declares its `kNames`, and hides the members
// that it needs. Calls are bound at compile time, so the others cost nothing.
#pragma once

#include <limits>

#include "search/derivation.hpp"

namespace lrhiero {

constexpr double kAnyWeight = std::numeric_limits<double>::infinity();
constexpr float kNoBound = 1e30f;

// One value of a feature, as Python sees it.
struct FeatureName {
  const char* name;
  double default_weight;
  // Tuning keeps the weight within these.
  double least = -kAnyWeight, most = kAnyWeight;
  // The part without which a model does not have this value, if there is one.
  const char* needs = "";
};

// An option's weighted score out of context, and what context is likely to add and can add at most.
struct Rating {
  float score = 0, likely = 0, most = 0;
};

// A hypothesis's score, and the part of it that is left out of the rank by which search prunes.
struct Score {
  float total = 0, held_back = 0;

  float rank() const { return total - held_back; }
};

// A rule about to be applied to a hypothesis of left-to-right or phrase-based search.
struct Extension {
  const Application& application;
  const Option& option;
  Span words;  // From its first source word to its last.
  int depth;   // The spans that wait on the hypothesis's stack.
  bool ends_sentence;
};

struct FeatureContext {
  const Model& model;
  const Settings& settings;
  LmScorer& lm;
  const float* weights;  // One for each of the feature's names.
};

// Each thread has its own, so a feature may keep caches.
struct Feature : FeatureContext {
  explicit Feature(const FeatureContext& context) : FeatureContext(context) {}

  // All searches. Options last from sentence to sentence.

  Rating rate(const Option&) const { return {}; }
  // The options of a source side that `rate` let through, in the order of their numbers. What is
  // too dear to work out for the others is added here.
  void keep(std::span<Option>) {}
  void forget_options() {}
  // Before the sentence is matched.
  void read(const Sentence&) {}
  // The score of where a rule stands, whichever option fills it.
  // Only a negative zero can be added without an instruction.
  float place(const Application&, int /*jumps*/) const { return -0.f; }
  // Search carries only scores, so the values of a result are worked out afresh, and added here.
  void count(const Derivation&, double* /*values*/) = delete;

  // Searches that grow a translation from the left.

  // What later scores depend on. Hypotheses recombine if their states all hash alike.
  struct State {};
  // What `extend` hands to `after`. Most extensions never leave the queue, and get no state.
  struct Pending {};

  // What `extend` is likely to add for an option in this place, beyond its rating.
  float expect(const Application&, const Option&) { return -0.f; }
  State start(const Sentence&) { return {}; }
  void prefetch(const auto& /*state*/, const Option&) const {}
  Pending extend(const auto& /*state*/, const Extension&, Score&) { return {}; }
  State after(const auto& /*state*/, const auto& /*pending*/, const Extension&, Score&) {
    return {};
  }
  Hash hash(Hash before, const auto& /*state*/) const { return before; }
  // What a complete hypothesis still gets.
  float finish(const auto& /*state*/) const { return 0; }
  // What only a whole translation tells. The best ones of search are ranked again with it.
  bool reviews() const { return false; }
  float review(const Derivation&) { return 0; }
};

}  // namespace lrhiero
