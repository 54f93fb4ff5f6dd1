#include "extraction/filtering.hpp"

#include <nanobind/stl/optional.h>
#include <nanobind/stl/vector.h>

#include "extraction/orientation_scanner.hpp"
#include "extraction/rule_scanner.hpp"
#include "extraction/trie_marker.hpp"

namespace lrhiero {

void bind_filtering(nb::module_& module) {
  const auto given = nb::arg();
  const auto optional = nb::arg().none();
  nb::class_<Family>(module, "Family").def(nb::init<std::vector<Extractor>, std::size_t>());
  nb::class_<Round>(module, "Round").def(nb::init<std::uint32_t, std::uint32_t>());
  nb::class_<Selection>(module, "Selection")
      .def(nb::init<const Ragged<std::int32_t>&, int, int, std::size_t>());
  nb::class_<RuleScanner>(module, "RuleScanner")
      .def(nb::init<const Family&, Selection&>(), nb::keep_alive<1, 3>())
      .def("survey", &RuleScanner::survey, given, optional, given, given, given)
      .def("rows", &RuleScanner::rows, given, optional, given, given, given)
      .def("spell", &RuleScanner::spell, given, optional, given)
      .def("usage", &RuleScanner::usage);
  module.def("add_up_rows", &add_up_rows, nb::arg().noconvert(), nb::arg().noconvert());
  nb::class_<OrientationScanner>(module, "OrientationScanner")
      .def(nb::init<const Family&, Selection&, bool>(), nb::keep_alive<1, 3>())
      .def("survey", &OrientationScanner::survey)
      .def("rows", &OrientationScanner::rows)
      .def("spell", &OrientationScanner::spell);
  nb::class_<TrieMarker>(module, "TrieMarker")
      .def(nb::init<const Family&, const Strings&>())
      .def("mark", &TrieMarker::mark, given, optional, given);
}

}  // namespace lrhiero
