// The Python face of compact grammars. _compact.pyi describes it.
#include <nanobind/stl/string.h>

#include "compact/composition.hpp"
#include "compact/fisher.hpp"
#include "compact/graph.hpp"
#include "compact/greedy.hpp"
#include "compact/rule_text.hpp"
#include "compact/sentence_index.hpp"
#include "extraction/batch.hpp"
#include "extraction/count_columns.hpp"

namespace lrhiero {
namespace {

// An array of value(0) to value(size - 1), computed without the GIL.
template <class Function>
nb::object tabulate(std::size_t size, Function value) {
  std::vector<decltype(value(0))> values(size);
  {
    nb::gil_scoped_release unlocked;
    for (std::size_t index = 0; index < size; ++index) values[index] = value(index);
  }
  return to_python(std::move(values));
}

struct Derivations {
  Deriver deriver;
  GraphBuilder builder;
  Strings source_words, target_words, labels;

  Derivations(const std::string& kind, const Limits& limits, int min_frequency,
              const Strings& source_words, const Strings& target_words, const Strings& labels)
      : deriver{kind, limits},
        builder(min_frequency),
        source_words(source_words),
        target_words(target_words),
        labels(labels) {}

  void derive(const SentencePair& sentence, const BatchPhrases& phrases, std::size_t index,
              const std::function<void(const InitialPair&)>& visit) const {
    deriver.derive(sentence, BatchPhrases::pairs(phrases.tight, index),
                   BatchPhrases::pairs(phrases.loose, index), visit);
  }

  void survey(const Batch& batch, const BatchPhrases& phrases) {
    for (std::size_t index = 0; index < batch.size(); ++index) {
      const SentencePair sentence = batch[index];
      builder.survey(sentence);
      derive(sentence, phrases, index, [&](const auto& pair) { builder.survey(sentence, pair); });
    }
  }

  void connect(const Batch& batch, const BatchPhrases& phrases) {
    for (std::size_t index = 0; index < batch.size(); ++index) {
      const SentencePair sentence = batch[index];
      derive(sentence, phrases, index, [&](const auto& pair) { builder.connect(sentence, pair); });
    }
  }

  nb::dict release_graph() {
    GraphArrays graph = builder.release();
    nb::dict arrays;
    arrays["pair_offsets"] = to_python(std::move(graph.pair_offsets));
    arrays["derivation_offsets"] = to_python(std::move(graph.derivation_offsets));
    arrays["rules"] = to_python(std::move(graph.rules));
    arrays["frequencies"] = to_python(std::move(graph.frequencies));
    arrays["pair_scores"] = to_python(std::move(graph.pair_scores));
    arrays["rule_scores"] = to_python(std::move(graph.rule_scores));
    return arrays;
  }

  nb::dict count_rules(const Batch& batch, const BatchPhrases& phrases,
                       const Array<double>& shares) const {
    RuleCounter counter({view(source_words), view(target_words), view(labels)});
    {
      nb::gil_scoped_release unlocked;
      for (std::size_t index = 0; index < batch.size(); ++index) {
        const SentencePair sentence = batch[index];
        SentenceCounts counts(sentence, counter);
        derive(sentence, phrases, index, [&](const InitialPair& pair) {
          int number = builder.first_derivation(sentence, pair);
          if (number < 0) return;
          for (const Rule& derivation : pair.derivations) {
            counts.add(derivation, shares.data()[number++]);
          }
        });
        counts.finish();
      }
    }
    return to_python(std::move(counter.counts));
  }
};

nb::object cover(const Array<std::int32_t>& pair_offsets,
                 const Array<std::int32_t>& derivation_offsets, const Array<std::int32_t>& rules,
                 int rule_count) {
  return to_python(
      greedy_cover({view(pair_offsets), view(derivation_offsets), view(rules), rule_count}));
}

nb::object patterns(const Strings& sources, const Strings& targets) {
  StringsBuilder built;
  for (std::size_t row = 0; row < view(sources).size(); ++row) {
    append_pattern(view(sources)[row], built);
    built.append(" -> ");
    append_pattern(view(targets)[row], built);
    built.end_row();
  }
  return to_python(std::move(built));
}

nb::object hash_sides(const Strings& sides) {
  return tabulate(view(sides).size(), [&](std::size_t row) { return hash_text(view(sides)[row]); });
}

nb::object count_sentences(SentenceIndex& index, const Strings& sides) {
  return tabulate(view(sides).size(), [&](std::size_t row) {
    return std::int32_t(index.sentences_with(view(sides)[row]).size());
  });
}

nb::object log_p_values(const FisherTest& test, SentenceIndex& source_index,
                        SentenceIndex& target_index, const Strings& sources,
                        const Strings& targets) {
  return tabulate(view(sources).size(), [&](std::size_t row) {
    const auto source = source_index.sentences_with(view(sources)[row]);
    const auto target = target_index.sentences_with(view(targets)[row]);
    return test.log_p_value(source.size(), target.size(), count_shared(source, target));
  });
}

void add_rules(Composer& composer, const Strings& sources, const Strings& targets,
               const Array<float>& log_probabilities) {
  for (std::size_t row = 0; row < log_probabilities.size(); ++row) {
    composer.add(view(sources)[row], view(targets)[row], log_probabilities.data()[row]);
  }
}

nb::object best_compositions(Composer& composer, const Strings& sources, const Strings& targets,
                             const Strings& alignments, const Array<double>& enough) {
  return tabulate(view(sources).size(), [&](std::size_t row) {
    return composer.best_composition(view(sources)[row], view(targets)[row], view(alignments)[row],
                                     enough.data()[row]);
  });
}

}  // namespace

NB_MODULE(_compact, module) {
  nb::class_<Derivations>(module, "Derivations")
      .def(nb::init<std::string, Limits, int, Strings, Strings, Strings>())
      .def("survey", &Derivations::survey)
      .def("connect", &Derivations::connect)
      .def("release_graph", &Derivations::release_graph)
      .def("count_rules", &Derivations::count_rules);
  nb::class_<SentenceIndex>(module, "SentenceIndex")
      .def("__init__",
           [](SentenceIndex* self, const Strings& text) { new (self) SentenceIndex(view(text)); })
      .def("count_sentences", &count_sentences);
  nb::class_<FisherTest>(module, "FisherTest")
      .def(nb::init<int>())
      .def("log_p_value", &FisherTest::log_p_value)
      .def("log_p_values", &log_p_values);
  nb::class_<Composer>(module, "Composer")
      .def(nb::init<>())
      .def("add_rules", &add_rules)
      .def("best_compositions", &best_compositions);
  module.def("greedy_cover", &cover);
  module.def("hash_sides", &hash_sides);
  module.def("patterns", &patterns);
}

}  // namespace lrhiero
