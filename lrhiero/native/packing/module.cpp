// The Python face of packing. _packing.pyi describes it.
#include "common/arrays.hpp"
#include "packing/rule_packer.hpp"

namespace lrhiero {
namespace {

nb::tuple pack(RulePacker& packer, const Strings& left_hand_sides, const Strings& sources,
               const Strings& targets, const Strings& alignments,
               nb::ndarray<std::uint64_t, nb::c_contig, nb::device::cpu> filter) {
  PackedRules packed;
  {
    nb::gil_scoped_release unlocked;
    packed = packer.pack(view(left_hand_sides), view(sources), view(targets), view(alignments),
                         {filter.data(), filter.size()});
  }
  return nb::make_tuple(to_python(std::move(packed.keys)), to_python(std::move(packed.record_ends)),
                        to_python(std::move(packed.records.bytes)));
}

nb::object phrase_keys(const Strings& source_column, const Strings& target_column) {
  const StringsView sources = view(source_column), targets = view(target_column);
  std::vector<Hash> keys(sources.size());
  for (std::size_t row = 0; row < keys.size(); ++row) {
    keys[row] = phrase_key(sources[row], targets[row]);
  }
  return to_python(std::move(keys));
}

}  // namespace

NB_MODULE(_packing, module) {
  nb::class_<RulePacker>(module, "RulePacker")
      .def(nb::init<>())
      .def("pack", &pack)
      .def("vocabulary",
           [](const RulePacker& packer) {
             return nb::bytes(packer.vocabulary.data(), packer.vocabulary.size());
           })
      .def_ro("rules", &RulePacker::rules)
      .def_ro("rules_outside_gnf", &RulePacker::rules_outside_gnf)
      .def_ro("max_source_length", &RulePacker::max_source_length);
  module.def("phrase_keys", &phrase_keys);
}

}  // namespace lrhiero
