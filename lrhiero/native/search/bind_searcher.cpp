// The Python face of search. _search.pyi describes it.
#include <nanobind/stl/string.h>
#include <nanobind/stl/string_view.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/vector.h>

#include "common/arrays.hpp"
#include "search/bindings.hpp"
#include "search/searcher.hpp"

namespace lrhiero {
namespace {

constexpr std::size_t kMaxSentenceLength = 1000;

// `names` are in the order of the enumerators.
template <class Choice>
Choice read_choice(nb::handle name, std::initializer_list<std::string_view> names) {
  const auto found = std::ranges::find(names, nb::cast<std::string>(name));
  if (found == names.end()) throw std::invalid_argument("a search setting has an unknown value");
  return Choice(found - names.begin());
}

Settings read_settings(nb::handle given, float threshold) {
  const auto number = [&](const char* name) { return nb::cast<int>(given.attr(name)); };
  return {
      .decoder = read_choice<Decoder>(given.attr("decoder"), {"lr", "cky", "phrase"}),
      .orientations = read_choice<Orientations>(
          given.attr("orientations"), {"none", "shift-reduce", "nguyen-vogel", "previous-phrase"}),
      .right_boundary =
          read_choice<RightBoundary>(given.attr("right_boundary"), {"none", "ab", "abc"}),
      .beam_search = read_choice<bool>(given.attr("pruning"), {"cube", "beam"}),
      .future_cost_of_rules = read_choice<bool>(given.attr("future_cost"), {"phrases", "rules"}),
      .boundary_as_glue = nb::cast<bool>(given.attr("boundary_as_glue")),
      .trailing_gaps = nb::cast<bool>(given.attr("trailing_gaps")),
      .pop_limit = number("pop_limit"),
      .queue_diversity = number("queue_diversity"),
      .translations_per_source = number("translations_per_source"),
      .max_span = number("span_limit"),
      .distortion_limit = number("distortion_limit"),
      .max_jump = number("jump_limit"),
      .mbr = number("mbr"),
      .lazy_cubes = nb::cast<float>(given.attr("lazy_cubes")),
      .threshold = threshold};
}

void make_searcher(Searcher* self, const Model& model, nb::handle given_settings,
                   const std::vector<float>& all_weights, float threshold) {
  const Settings settings = read_settings(given_settings, threshold);
  if (all_weights.size() != model.rules.features.width + Features::kValues ||
      (settings.orientations != Orientations::kNone && !model.reordering) ||
      (settings.decoder == Decoder::kCky && model.network)) {
    throw std::invalid_argument("the weights or settings don't fit the model");
  }
  new (self) Searcher(model, settings, all_weights);
}

void make_sentence(Sentence* self, std::vector<std::string> words, std::vector<LmWord> lm_words,
                   const std::vector<std::tuple<int, int, std::string>>& labels) {
  if (words.empty() || words.size() > kMaxSentenceLength || words.size() != lm_words.size()) {
    throw std::invalid_argument("a sentence has 1 to 1000 words, each with its LM index");
  }
  Sentence sentence{std::move(words), std::move(lm_words), {}};
  for (const auto& [start, end, label] : labels) {
    if (start < 0 || start >= end || end > sentence.size()) {
      throw std::invalid_argument("a labelled span lies outside its sentence");
    }
    if (label != "X") sentence.labels.push_back({{start, end}, hash_text(label)});
  }
  new (self) Sentence(std::move(sentence));
}

GivenWords give(Sentence& sentence, std::vector<std::string> words, std::vector<LmWord> lm_words) {
  if (words.empty() || words.size() > UINT16_MAX || words.size() != lm_words.size()) {
    throw std::invalid_argument("given words are 1 to 65535, each with its LM index");
  }
  sentence.spellings.insert(sentence.spellings.end(), words.begin(), words.end());
  return {std::move(words), std::move(lm_words)};
}

void add_term(Sentence& sentence, int start, int end, std::vector<std::string> words,
              std::vector<LmWord> lm_words) {
  const int free_from = sentence.terms.empty() ? 0 : sentence.terms.back().span.end;
  if (start < free_from || start >= end || end > sentence.size()) {
    throw std::invalid_argument("terms lie in order within their sentence, and don't overlap");
  }
  sentence.terms.push_back({{start, end}, give(sentence, std::move(words), std::move(lm_words))});
}

void set_prefix(Sentence& sentence, std::vector<std::string> words, std::vector<LmWord> lm_words,
                bool last_is_begun) {
  sentence.prefix = give(sentence, std::move(words), std::move(lm_words));
  sentence.last_is_begun = last_is_begun;
}

nb::tuple to_tuple(Span span) { return nb::make_tuple(span.start, span.end); }

nb::object describe_rule(const Option* option, const Sentence& sentence,
                         const Vocabulary& vocabulary) {
  if (!option || option->rule == kCopyRule) return nb::none();
  if (option->is_stored()) return nb::cast(option->rule);
  nb::list words;
  for (const TargetSymbol& word : option->words())
    words.append(sentence.text(vocabulary, word.symbol));
  return words;
}

nb::list describe_steps(const Searcher& searcher, const Sentence& sentence,
                        const Derivation& derivation) {
  const auto orientations = orientations_of(derivation, searcher.settings.orientations);
  nb::list steps;
  for (const auto& [application, option] : derivation.steps) {
    nb::list gaps;
    for (Span gap : application->gaps()) gaps.append(to_tuple(gap));
    steps.append(nb::make_tuple(
        describe_rule(option, sentence, searcher.model.rules.vocabulary),
        to_tuple(application->span), to_tuple(application->own), gaps,
        orientations.empty() ? nb::none() : nb::cast(int{orientations[steps.size()]})));
  }
  return steps;
}

struct Entries {
  std::vector<std::string> texts;
  std::vector<double> features, scores;

  Entries(Searcher& searcher, const Sentence& sentence, std::span<const Derivation> derivations) {
    const std::size_t width = searcher.weights.size();
    features.resize(width * derivations.size());
    for (const Derivation& derivation : derivations) {
      searcher.add_values(derivation, std::span(features).subspan(width * texts.size(), width));
      scores.push_back(derivation.score);
      std::string& text = texts.emplace_back();
      for (const TargetSymbol& word : derivation.words) {
        if (!text.empty()) text += ' ';
        text += sentence.text(searcher.model.rules.vocabulary, word.symbol);
      }
    }
  }
};

nb::tuple translate(Searcher& searcher, const Sentence& sentence, std::size_t count,
                    bool with_steps, bool count_distinct) {
  std::vector<Derivation> derivations;
  Entries entries = [&] {
    nb::gil_scoped_release unlocked;
    derivations = searcher.translate(sentence, count, count_distinct);
    return Entries(searcher, sentence, derivations);
  }();
  nb::list steps;
  for (std::size_t at = 0; with_steps && at < derivations.size(); ++at) {
    steps.append(describe_steps(searcher, sentence, derivations[at]));
  }
  return nb::make_tuple(entries.texts, to_python(std::move(entries.features)),
                        to_python(std::move(entries.scores)), searcher.lm_queries(),
                        searcher.distinct_lm_queries(), steps);
}

nb::list complete(Searcher& searcher, const Sentence& sentence, float insert, float replace,
                  float drop, float threshold, int beam) {
  const auto found = [&] {
    nb::gil_scoped_release unlocked;
    return searcher.complete(sentence, {insert, replace, drop, threshold, beam});
  }();
  if (found.empty()) throw DamagedModel();
  return describe_steps(searcher, sentence, found[0]);
}

nb::object force(Searcher& searcher, const Sentence& sentence,
                 const std::vector<std::string>& reference) {
  const auto result = [&] {
    nb::gil_scoped_release unlocked;
    return searcher.force(sentence, reference);
  }();
  if (const auto* obstacle = std::get_if<Obstacle>(&result)) return nb::cast(int(*obstacle));
  const auto& derivation = std::get<Derivation>(result);
  Entries entries(searcher, sentence, {&derivation, 1});
  return nb::make_tuple(to_python(std::move(entries.features)),
                        describe_steps(searcher, sentence, derivation));
}

nb::list match(Searcher& searcher, const Sentence& sentence) {
  nb::list found;
  for (const Match& match : searcher.match(sentence)) {
    const Span span(match.extent.start - match.open_left, match.extent.end + match.open_right);
    for (const OptionGroup& group : match.groups) {
      for (const Option& option : group.options) {
        if (!option.is_stored()) continue;
        found.append(nb::make_tuple(option.rule, to_tuple(span), option.estimate));
      }
    }
  }
  return found;
}

nb::list describe_features() {
  nb::list described;
  for (const auto& [name, default_weight, least, most, needs] : Features::names()) {
    described.append(nb::make_tuple(name, default_weight, least, most, needs));
  }
  return described;
}

}  // namespace

void bind_searcher(nb::module_& module) {
  module.def("features", &describe_features);
  nb::class_<Sentence>(module, "Sentence")
      .def("__init__", &make_sentence)
      .def("add_term", &add_term)
      .def("set_prefix", &set_prefix);
  nb::class_<Searcher>(module, "Searcher")
      .def("__init__", &make_searcher)
      .def("translate", &translate)
      .def("complete", &complete)
      .def("record_lm_queries", &Searcher::record_lm_queries)
      .def("replay_lm_queries", &Searcher::replay_lm_queries)
      .def("force", &force)
      .def("match", &match);
}

}  // namespace lrhiero
