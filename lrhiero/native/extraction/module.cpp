// The Python face of extraction. _extraction.pyi describes it.
#include <nanobind/stl/optional.h>
#include <nanobind/stl/string.h>

#include "extraction/batch.hpp"
#include "extraction/count_columns.hpp"
#include "extraction/gnf.hpp"
#include "extraction/hiero.hpp"
#include "extraction/labelling.hpp"
#include "extraction/orientation_counter.hpp"
#include "extraction/phrase_pairs.hpp"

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

// Three numbers a span (start, end and label), and a row a sentence.
using BatchLabels = Ragged<std::int16_t>;

std::span<const LabelledSpan> labelled_spans(const BatchLabels& labels, std::size_t index) {
  static_assert(sizeof(LabelledSpan) == 3 * sizeof(std::int16_t));
  const auto numbers = row(labels, index);
  return {reinterpret_cast<const LabelledSpan*>(numbers.data()), numbers.size() / 3};
}

struct Extractor {
  std::string kind;
  Limits limits;
  LabelPolicy policy;
  Strings source_words, target_words, labels;

  Spellings spellings() const { return {view(source_words), view(target_words), view(labels)}; }

  void extract_tight(const SentencePair& sentence, std::span<const PhrasePair> tight,
                     const Limits& within, const LabelChart& chart, const RuleSink& sink) const {
    if (kind == "hiero") return extract_hiero(sentence, tight, within, false, sink, chart);
    if (kind == "gnf") return extract_gnf(sentence, tight, within, sink);
    extract_hiero(sentence, tight, within, true, sink);
  }

  void extract(const SentencePair& sentence, const BatchPhrases& phrases, std::size_t index,
               std::span<const LabelledSpan> parse, const RuleSink& sink) const {
    const auto tight = BatchPhrases::pairs(phrases.tight, index);
    const LabelChart chart(parse, sentence.source.size(), policy.labels_per_span);
    const Labelling labelling(chart, policy, limits.max_rules_per_sentence, sink);
    if (policy.plain_gaps) {
      Limits plain = limits, labelled = limits;
      plain.gaps = *policy.plain_gaps;
      labelled.max_source_length =
          std::min(limits.max_source_length, limits.gaps + policy.max_labelled_words);
      extract_tight(sentence, tight, plain, {}, sink);
      if (chart.is_parsed()) extract_tight(sentence, tight, labelled, chart, labelling);
    } else {
      extract_tight(sentence, tight, limits, chart, labelling);
    }
    if (!limits.loose_terminals) return;
    for (const PhrasePair& pair : BatchPhrases::pairs(phrases.loose, index)) {
      const Rule rule(pair);
      if (limits.admits_initial(pair) && limits.admits_terminal(pair)) sink({&rule, 1});
    }
  }

  nb::dict count_rules(const Batch& batch, const BatchPhrases& phrases,
                       const std::optional<BatchLabels>& labels) const {
    RuleCounter counter(spellings());
    {
      nb::gil_scoped_release unlocked;
      for (std::size_t index = 0; index < batch.size(); ++index) {
        const SentencePair sentence = batch[index];
        const auto parse = labels ? labelled_spans(*labels, index) : std::span<LabelledSpan>();
        extract(sentence, phrases, index, parse,
                [&](auto rules) { counter.share(sentence, rules); });
      }
    }
    return to_python(std::move(counter.counts));
  }

  nb::tuple count_orientations(const Batch& batch, const BatchPhrases& phrases,
                               bool by_words) const {
    OrientationCounter counter(spellings(), by_words);
    {
      nb::gil_scoped_release unlocked;
      for (std::size_t index = 0; index < batch.size(); ++index) {
        const SentencePair sentence = batch[index];
        counter.begin_sentence(sentence, BatchPhrases::pairs(phrases.tight, index));
        extract(sentence, phrases, index, {}, [&](std::span<const Rule> rules) {
          for (const Rule& rule : rules) counter.add(sentence, rule);
        });
      }
    }
    OrientationCounts& counted = counter.counts;
    nb::list counts;
    for (auto& column : counted.counts) counts.append(to_python(std::move(column)));
    return nb::make_tuple(phrase_columns(counted), counts);
  }
};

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
      .def("count_rules", &Extractor::count_rules, nb::arg(), nb::arg(), nb::arg().none())
      .def("count_orientations", &Extractor::count_orientations);
  module.def("extract_phrases", &extract_phrases);
}

}  // namespace lrhiero
