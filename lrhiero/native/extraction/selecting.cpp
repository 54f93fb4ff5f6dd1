#include "extraction/selecting.hpp"

#include <nanobind/stl/optional.h>

#include "extraction/marks.hpp"
#include "extraction/pair_scanner.hpp"
#include "extraction/sentence_rules.hpp"
#include "store/sorted_hashes.hpp"

namespace lrhiero {
namespace {

using Words = nb::ndarray<std::uint64_t, nb::c_contig, nb::device::cpu>;

nb::tuple sentence_rules(const Family& family, const Batch& batch, const BatchLabels& labels,
                         bool with_alignments) {
  SentenceRules rules(with_alignments);
  {
    nb::gil_scoped_release unlocked;
    family.scan(
        batch, labels,
        [&](const SentencePair& sentence, auto, const Sites& sites) { rules.add(sentence, sites); },
        /*with_counts=*/true);
  }
  return rules.release();
}

nb::object were_marked(Words words, Array<Hash> column, bool mark) {
  if (words.size() == 0) throw std::invalid_argument("the filter is empty");
  const auto keys = view(column);
  std::vector<std::uint8_t> found(keys.size());
  {
    nb::gil_scoped_release unlocked;
    const KeyFilter filter{{words.data(), words.size()}};
    for (std::size_t at = 0; at < keys.size(); ++at) {
      const std::size_t soon = at + KeyFilter::kLookahead;
      if (soon < keys.size()) __builtin_prefetch(&filter.word(keys[soon]));
      found[at] = filter.may_have(keys[at]);
      if (mark) filter.word(keys[at]) |= NodeFilter::bits(keys[at]);
    }
  }
  return to_python(std::move(found));
}

nb::object places_among(Array<Hash> sorted_column, Array<Hash> column) {
  const auto sorted = view(sorted_column), keys = view(column);
  std::vector<std::int64_t> places(keys.size());
  {
    nb::gil_scoped_release unlocked;
    std::array<Lookup, 64> room;
    for (std::size_t first = 0; first < keys.size(); first += room.size()) {
      const auto lookups = std::span(room).first(std::min(room.size(), keys.size() - first));
      for (std::size_t at = 0; at < lookups.size(); ++at) lookups[at] = {keys[first + at]};
      find_sorted(sorted, lookups);
      for (std::size_t at = 0; at < lookups.size(); ++at) {
        places[first + at] = place_or_end(sorted, lookups[at]);
      }
    }
  }
  return to_python(std::move(places));
}

}  // namespace

void bind_selecting(nb::module_& module) {
  const auto given = nb::arg();
  module.def("sentence_rules", &sentence_rules, given, given, nb::arg().none(), given);
  module.def("were_marked", &were_marked, nb::arg().noconvert(), given, given);
  module.def("places_among", &places_among);
  nb::class_<PairScanner>(module, "PairScanner")
      .def(nb::init<const Family&, const Strings&, const Strings&, bool>())
      .def("keys", &PairScanner::keys);
}

}  // namespace lrhiero
