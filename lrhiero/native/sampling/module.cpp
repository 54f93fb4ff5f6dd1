// The bindings of lrhiero.native._sampling.
#include <algorithm>
#include <stdexcept>

#include "common/arrays.hpp"
#include "sampling/sampler.hpp"

using namespace nanobind::literals;

namespace lrhiero::sampling {
namespace {

void require(bool holds, const char* problem) {
  if (!holds) throw std::invalid_argument(problem);
}

template <class T>
std::vector<T> copied(const Array<T>& array) {
  return {array.data(), array.data() + array.size()};
}

Sentences checked(const Ragged<std::uint32_t>& ragged) {
  Sentences sentences{copied(ragged.first), copied(ragged.second)};
  const auto& offsets = sentences.offsets;
  const auto misfit = [](auto start, auto end) { return end < start || end - start > kMaxLength; };
  require(!offsets.empty() && offsets.front() == 0 &&
              offsets.back() == std::ssize(sentences.words) &&
              std::ranges::adjacent_find(offsets, misfit) == offsets.end(),
          "a sentence is too long, or the offsets do not fit the words");
  return sentences;
}

void construct(Sampler* self, const Ragged<std::uint32_t>& source_words,
               const Ragged<std::uint32_t>& target_words, const Array<Link>& links,
               float lexical_prior) {
  Sentences sources = checked(source_words), targets = checked(target_words);
  require(sources.size() == targets.size() && links.size() == targets.words.size(),
          "the sides or the links differ in number");
  for (std::size_t sentence = 0; sentence < sources.size(); ++sentence)
    for (auto token = targets.offsets[sentence]; token < targets.offsets[sentence + 1]; ++token)
      require(links.data()[token] <= sources[sentence].size(), "a link is out of range");
  new (self) Sampler(std::move(sources), std::move(targets), copied(links), lexical_prior);
}

nb::tuple sweep(Sampler& sampler, const Array<float>& draws, const Array<float>& jumps,
                const Array<float>& fertility_gains, float empty_weight) {
  require(draws.size() == sampler.links().size() && jumps.size() == kJumps &&
              fertility_gains.size() == sampler.source_vocabulary() * kFertilities,
          "an array has the wrong size");
  Guesses guesses;
  {
    nb::gil_scoped_release released;
    guesses = sampler.sweep({empty_weight, view(jumps), view(fertility_gains)}, view(draws));
  }
  return nb::make_tuple(to_python(std::move(guesses.links)),
                        to_python(std::move(guesses.probabilities)));
}

nb::tuple tally(const Sampler& sampler) {
  Tallies tallies = sampler.tally();
  return nb::make_tuple(to_python(std::move(tallies.jumps)),
                        to_python(std::move(tallies.fertilities)));
}

}  // namespace

NB_MODULE(_sampling, module) {
  module.attr("FERTILITIES") = kFertilities;
  module.attr("MAX_JUMP") = kMaxJump;
  nb::class_<Sampler>(module, "Sampler")
      .def("__init__", &construct, "sources"_a, "targets"_a, "links"_a, "lexical_prior"_a)
      .def("sweep", &sweep, "draws"_a, "jumps"_a, "fertility_gains"_a, "empty_weight"_a)
      .def("tally", &tally);
}

}  // namespace lrhiero::sampling
