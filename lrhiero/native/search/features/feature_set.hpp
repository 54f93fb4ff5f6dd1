// Several features as one: each call goes to all of them, in order.
#pragma once

#include <tuple>

#include "search/features/feature.hpp"

namespace lrhiero {

template <class... Members>
class FeatureSet {
 public:
  using State = std::tuple<typename Members::State...>;
  using Pending = std::tuple<typename Members::Pending...>;

  static constexpr std::size_t kValues = (std::size(Members::kNames) + ...);

  // The place of a member's first value.
  template <class Member>
  static constexpr std::size_t kFirst = [] {
    std::size_t place = 0;
    (void)((std::is_same_v<Member, Members> || (place += std::size(Members::kNames), false)) ||
           ...);
    return place;
  }();

  static std::vector<FeatureName> names() {
    std::vector<FeatureName> all;
    (std::ranges::copy(Members::kNames, std::back_inserter(all)), ...);
    return all;
  }

  FeatureSet(const Model& model, const Settings& settings, LmScorer& lm, const float* weights)
      : members_(FeatureContext{model, settings, lm, weights + kFirst<Members>}...) {}

  // Adds to the option's `score`, and sets its `estimate` and `bound`.
  void rate(Option& option) {
    float likely = 0, most = 0;
    for (const Rating& rating : {get<Members>().rate(option)...}) {
      option.score += rating.score;
      likely += rating.likely;
      most += rating.most;
    }
    option.estimate = option.score + likely;
    option.bound = option.score + most;
  }

  void keep(std::span<Option> options) { (get<Members>().keep(options), ...); }
  void forget_options() { (get<Members>().forget_options(), ...); }
  void read(const Sentence& sentence) { (get<Members>().read(sentence), ...); }

  float expect(const Application& application, const Option& option) {
    return (get<Members>().expect(application, option) + ...);
  }

  float place(const Application& application, int jumps) const {
    return (std::get<Members>(members_).place(application, jumps) + ...);
  }

  float place(const Application& application, const GapSpans& gaps) const {
    return place(application, application.distortion(gaps));
  }

  void count(const Derivation& derivation, std::span<double, kValues> values) {
    (get<Members>().count(derivation, &values[kFirst<Members>]), ...);
  }

  State start(const Sentence& sentence) { return {get<Members>().start(sentence)...}; }

  void prefetch(const State& state, const Option& option) {
    (get<Members>().prefetch(part<Members>(state), option), ...);
  }

  Pending extend(const State& state, const Extension& extension, Score& score) {
    return {get<Members>().extend(part<Members>(state), extension, score)...};
  }

  State after(const State& state, const Pending& pending, const Extension& extension,
              Score& score) {
    return {
        get<Members>().after(part<Members>(state), part<Members>(pending), extension, score)...};
  }

  Hash hash(Hash hash, const State& state) {
    ((hash = get<Members>().hash(hash, part<Members>(state))), ...);
    return hash;
  }

  float finish(const State& state) { return (get<Members>().finish(part<Members>(state)) + ...); }
  bool reviews() { return (get<Members>().reviews() || ...); }
  float review(const Derivation& derivation) { return (get<Members>().review(derivation) + ...); }

 private:
  template <class Member>
  static constexpr std::size_t kIndex = [] {
    std::size_t index = 0;
    (void)((std::is_same_v<Member, Members> || (++index, false)) || ...);
    return index;
  }();

  template <class Member>
  Member& get() {
    return std::get<Member>(members_);
  }

  template <class Member>
  static const auto& part(const auto& parts) {
    return std::get<kIndex<Member>>(parts);
  }

  std::tuple<Members...> members_;
};

}  // namespace lrhiero
