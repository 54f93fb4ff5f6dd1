// The Python face of extraction. _extraction.pyi describes it.
#include <nanobind/stl/optional.h>
#include <nanobind/stl/string.h>

#include "extraction/count_columns.hpp"
#include "extraction/extractor.hpp"
#include "extraction/filtering.hpp"
#include "extraction/orientation_counter.hpp"
#include "extraction/phrase_pairs.hpp"
#include "extraction/selecting.hpp"

namespace lrhiero {
namespace {

struct PhraseColumn {
  std::vector<std::int64_t> offsets{0};
  std::vector<std::int16_t> positions;

  void add_row(std::span<const PhrasePair> pairs) {
    for (const auto& [source, target] : pairs) {
      positions.insert(positions.end(), {source.start, source.end, target.start, target.end});
    }
    offsets.push_back(std::ssize(positions));
  }
  nb::tuple release() {
    return nb::make_tuple(to_python(std::move(offsets)), to_python(std::move(positions)));
  }
};

nb::tuple extract_phrases(const Batch& batch, int max_loose_length, std::size_t max_loose_pairs) {
  PhraseColumn tight, loose;
  {
    nb::gil_scoped_release unlocked;
    for (std::size_t index = 0; index < batch.size(); ++index) {
      const SentencePair sentence = batch[index];
      const auto pairs = tight_pairs(sentence);
      tight.add_row(pairs);
      loose.add_row(loose_pairs(sentence, pairs, max_loose_length, max_loose_pairs));
    }
  }
  return nb::make_tuple(tight.release(), loose.release());
}

nb::dict count_rules(const Extractor& extractor, const Batch& batch, const BatchPhrases& phrases,
                     const BatchLabels& labels) {
  RuleCounter counter(extractor.spellings());
  {
    nb::gil_scoped_release unlocked;
    for (std::size_t index = 0; index < batch.size(); ++index) {
      const SentencePair sentence = batch[index];
      extractor.extract(sentence, phrases[index], parse_at(labels, index),
                        [&](auto rules) { counter.share(sentence, rules); });
    }
  }
  return to_python(std::move(counter.counts));
}

nb::tuple count_orientations(const Extractor& extractor, const Batch& batch,
                             const BatchPhrases& phrases, bool by_words) {
  OrientationCounter counter(extractor.spellings(), by_words);
  {
    nb::gil_scoped_release unlocked;
    for (std::size_t index = 0; index < batch.size(); ++index) {
      const SentencePair sentence = batch[index];
      counter.begin_sentence(sentence, phrases[index].tight);
      extractor.extract(sentence, phrases[index], {}, [&](std::span<const Rule> rules) {
        for (const Rule& rule : rules) counter.add(sentence, rule);
      });
    }
  }
  OrientationCounts& counted = counter.counts;
  nb::list counts;
  for (auto& column : counted.counts) counts.append(to_python(std::move(column)));
  return nb::make_tuple(phrase_columns(counted), counts);
}

}  // namespace

NB_MODULE(_extraction, module) {
  using Words = Ragged<std::int32_t>;
  using Positions = Ragged<std::int16_t>;
  nb::class_<Batch>(module, "Batch")
      .def(nb::init<Words, Words, Ragged<float>, Ragged<float>, Positions, Positions>());
  nb::class_<BatchPhrases>(module, "BatchPhrases").def(nb::init<Positions, Positions>());
  nb::class_<Limits>(module, "Limits").def(nb::init<int, int, int, int, int, bool>());
  nb::class_<LabelPolicy>(module, "LabelPolicy")
      .def(nb::init<bool, bool, int, int, int, std::optional<int>>(), nb::arg(), nb::arg(),
           nb::arg(), nb::arg(), nb::arg(), nb::arg().none());
  nb::class_<Extractor>(module, "Extractor")
      .def(nb::init<std::string, Limits, LabelPolicy, Strings, Strings, Strings>())
      .def("count_rules", &count_rules, nb::arg(), nb::arg(), nb::arg().none())
      .def("count_orientations", &count_orientations);
  module.def("extract_phrases", &extract_phrases);
  bind_filtering(module);
  bind_selecting(module);
}

}  // namespace lrhiero
