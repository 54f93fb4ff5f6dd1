// The Python face of a loaded model. _search.pyi describes it.
#include <nanobind/stl/map.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/string_view.h>
#include <nanobind/stl/variant.h>
#include <nanobind/stl/vector.h>

#include "common/arrays.hpp"
#include "search/bindings.hpp"

namespace lrhiero {
namespace {

// Floats, or codes with their levels.
using Scores = std::variant<Array<float>, std::pair<Array<std::uint8_t>, Array<float>>>;
using Offsets = std::variant<Array<std::int64_t>, Array<std::uint32_t>>;

ScoreTable view_scores(const Scores& scores, std::size_t width) {
  if (const auto* values = std::get_if<0>(&scores)) return {width, view(*values)};
  const auto& [codes, levels] = std::get<1>(scores);
  return {width, view(codes), view(levels)};
}

RecordOffsets view_offsets(const Offsets& offsets) {
  if (const auto* wide = std::get_if<0>(&offsets)) return {view(*wide), {}};
  return {{}, view(std::get<1>(offsets))};
}

std::vector<float> copy(ScoreTable::Row row, std::size_t width) {
  std::vector<float> values(width);
  for (std::size_t at = 0; at < width; ++at) values[at] = row[at];
  return values;
}

// Symbols as a grammar table has them: a word as its text, a gap as its label and number.
nb::list describe(std::span<const Symbol> symbols, bool is_source, const Vocabulary& vocabulary) {
  nb::list described;
  int gaps = 0;
  for (Symbol symbol : symbols) {
    if (!is_gap(symbol)) {
      described.append(vocabulary.text(symbol));
    } else if (is_source) {
      described.append(nb::make_tuple(vocabulary.text(~symbol), ++gaps));
    } else {
      described.append(nb::make_tuple("X", std::int64_t{~symbol} + 1));
    }
  }
  return described;
}

nb::tuple read_rule(const Model& model, RuleId rule) {
  const Vocabulary& vocabulary = model.rules.vocabulary;
  RuleRecord record;
  model.rules.record_of(rule).read(record);
  std::vector<float> orientations;
  if (model.reordering) {
    orientations = copy(model.reordering->of(record, vocabulary), 2 * kOrientations);
  }
  return nb::make_tuple(
      vocabulary.text(record.left_hand_side), describe(record.source, true, vocabulary),
      describe(record.target, false, vocabulary), record.links,
      copy(model.rules.features_of(rule), model.rules.features.width), orientations);
}

std::vector<LmWord> indices(const LanguageModel& model, const std::vector<std::string>& words) {
  std::vector<LmWord> found;
  for (const std::string& word : words) found.push_back(model.index(word));
  return found;
}

using Weights = nb::ndarray<const float, nb::ndim<2>, nb::c_contig, nb::device::cpu>;

void make_network(Network* self, nb::bytes source, nb::bytes target,
                  const std::map<std::string, Weights>& given, int most_lanes) {
  std::map<std::string, Matrix> arrays;
  for (const auto& [name, array] : given) {
    arrays[name] = {array.data(), int(array.shape(0)), int(array.shape(1))};
  }
  std::vector<Kernels> kernels = Kernels::available();
  while (kernels.size() > 1 && kernels[0].lanes > most_lanes) kernels.erase(kernels.begin());
  new (self)
      Network({source.c_str(), source.size()}, {target.c_str(), target.size()}, arrays, kernels[0]);
}

}  // namespace

void bind_model(nb::module_& module) {
  nb::exception<DamagedModel>(module, "DamagedModelError");

  nb::class_<LanguageModel>(module, "LanguageModel")
      .def(nb::init<std::string, std::string, bool>(), nb::arg(), nb::arg() = "", nb::arg() = false)
      .def("indices", &indices);

  nb::class_<Network>(module, "Network")
      .def("__init__", &make_network, nb::arg(), nb::arg(), nb::arg(), nb::arg() = kLanes);

  // These only view their arguments, which lrhiero.model.tables.Tables keeps alive.
  nb::class_<RuleStore>(module, "RuleStore")
      .def("__init__", [](RuleStore* self, nb::bytes vocabulary, Array<std::uint64_t> filter,
                          Array<Hash> keys, Array<RuleId> by_key, Scores features,
                          Offsets record_offsets, Array<std::uint8_t> records,
                          std::uint16_t feature_count, std::uint16_t max_source_length) {
        RuleStore store{Vocabulary({vocabulary.c_str(), vocabulary.size()}),
                        view(filter),
                        view(keys),
                        view(by_key),
                        view_scores(features, feature_count),
                        view_offsets(record_offsets),
                        view(records),
                        max_source_length};
        store.check_sizes();
        new (self) RuleStore(std::move(store));
      });

  nb::class_<ReorderingStore>(module, "ReorderingStore")
      .def("__init__", [](ReorderingStore* self, Array<Hash> keys, Scores scores) {
        (new (self) ReorderingStore{view(keys), view_scores(scores, 2 * kOrientations)})
            ->check_sizes();
      });

  nb::class_<Model>(module, "Model")
      .def(
          "__init__",
          [](Model* self, const RuleStore& rules, std::optional<ReorderingStore> reordering,
             const LanguageModel& lm, Array<LmWord> lm_words,
             std::optional<const LanguageModel*> class_lm, Array<LmWord> word_classes,
             std::optional<const Network*> network) {
            if (std::ssize(view(lm_words)) != rules.vocabulary.size()) throw DamagedModel();
            const LanguageModels models{&lm, class_lm.value_or(nullptr), view(word_classes)};
            new (self) Model{rules, reordering, models, view(lm_words), network.value_or(nullptr)};
          },
          nb::arg(), nb::arg().none(), nb::arg(), nb::arg(), nb::arg().none(), nb::arg(),
          nb::arg().none())
      .def("rule", &read_rule);
}

}  // namespace lrhiero
