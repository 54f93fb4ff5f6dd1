// The bindings of lrhiero.native._tuning, which check what the inner loops take for granted.
#include <nanobind/stl/array.h>
#include <nanobind/stl/string_view.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/vector.h>

#include <functional>
#include <stdexcept>

#include "common/arrays.hpp"
#include "tuning/expectation.hpp"
#include "tuning/line_search.hpp"
#include "tuning/mira.hpp"
#include "tuning/reference_ngrams.hpp"

using namespace nanobind::literals;

namespace lrhiero::tuning {
namespace {

using Matrix = nb::ndarray<const float, nb::ndim<2>, nb::c_contig, nb::device::cpu>;
using Texts = std::vector<std::string_view>;

void require(bool condition, const char* message) {
  if (!condition) throw std::invalid_argument(message);
}

template <typename T>
std::span<const T> sized(const Array<T>& vector, std::size_t size) {
  require(vector.size() == size, "an array has the wrong length");
  return view(vector);
}

nb::object statistics_against(ReferenceNgrams references, const Texts& texts) {
  std::vector<float> rows;
  rows.reserve(texts.size() * kStatistics);
  for (const std::string_view text : texts) {
    const Totals row = references.statistics(text);
    rows.insert(rows.end(), row.begin(), row.end());
  }
  return to_python(std::move(rows)).attr("reshape")(texts.size(), kStatistics);
}

nb::object bleu_statistics(const Texts& texts, const Texts& references) {
  require(!references.empty(), "BLEU needs a reference");
  return statistics_against(ReferenceNgrams(references), texts);
}

nb::object bleu_of_rows(const Matrix& statistics) {
  require(statistics.shape(1) == kStatistics, "a row of BLEU statistics has ten values");
  std::vector<float> scores(statistics.shape(0));
  for (std::size_t row = 0; row < scores.size(); ++row) {
    Totals totals{};
    add(totals, statistics.data() + row * kStatistics);
    scores[row] = bleu(totals);
  }
  return to_python(std::move(scores));
}

// Keeps the arrays behind a Lists alive.
class BoundLists {
 public:
  BoundLists(Array<std::int64_t> offsets, Matrix features, Matrix statistics)
      : offsets_(offsets),
        features_(features),
        statistics_(statistics),
        lists_{view(offsets), {statistics.data(), statistics.size()}} {
    const auto& starts = lists_.offsets;
    require(starts.size() > 1 && starts.front() == 0 && starts.back() < UINT32_MAX &&
                std::ranges::adjacent_find(starts, std::greater_equal()) == starts.end(),
            "offsets must rise from zero");
    require(features.shape(1) == lists_.entries() && statistics.shape(0) == lists_.entries() &&
                statistics.shape(1) == kStatistics,
            "features need a column for each entry, and statistics a row");
  }

  nb::object scores(const Array<double>& weights) const {
    std::vector<float> scores(lists_.entries());
    score_entries(features_.data(), scores.size(), by_feature(weights), scores);
    return to_python(std::move(scores));
  }

  Totals totals_of_best(const Array<float>& scores) const {
    return tuning::totals_of_best(lists_, by_entry(scores));
  }

  std::tuple<double, double, double> line_search(const Array<float>& scores,
                                                 const Array<float>& slopes, double low,
                                                 double high) const {
    require(low < high && std::isfinite(high - low), "steps need a finite range");
    const Plateau best = tuning::line_search(lists_, by_entry(scores), by_entry(slopes), low, high);
    return {best.low, best.high, best.bleu};
  }

  nb::tuple expect(const Array<double>& weights, const Array<double>& times) const {
    std::vector<float> probabilities(lists_.entries());
    const Totals totals = [&] {
      nb::gil_scoped_release unlocked;
      return tuning::expect(lists_, features(), by_feature(weights), by_sentence(times),
                            probabilities);
    }();
    return nb::make_tuple(totals, to_python(std::move(probabilities)));
  }

  std::vector<double> expectation_gradient(const Array<float>& probabilities,
                                           const Array<double>& times, const Totals& worth) const {
    return tuning::expectation_gradient(lists_, features(), by_entry(probabilities),
                                        by_sentence(times), worth);
  }

  std::tuple<std::vector<double>, std::vector<double>, Totals> mira_epoch(
      std::vector<double> weights, Totals background, const Array<std::int64_t>& order,
      const Array<double>& lower, const Array<double>& upper, double max_step, double decay) const {
    const auto sentences = sized(order, lists_.sentences());
    require(std::ranges::all_of(sentences, [&](std::size_t s) { return s < sentences.size(); }),
            "the order names a sentence that has no list");
    require(weights.size() == features_.shape(0), "each feature needs a weight");
    const MiraSettings settings{max_step, decay, by_feature(lower), by_feature(upper)};
    auto mean = tuning::mira_epoch(lists_, features(), sentences, settings, weights, background);
    return {mean, weights, background};
  }

 private:
  std::span<const float> features() const { return {features_.data(), features_.size()}; }
  std::span<const double> by_sentence(const Array<double>& values) const {
    return sized(values, lists_.sentences());
  }
  std::span<const float> by_entry(const Array<float>& values) const {
    return sized(values, lists_.entries());
  }
  std::span<const double> by_feature(const Array<double>& values) const {
    return sized(values, features_.shape(0));
  }

  Array<std::int64_t> offsets_;
  Matrix features_, statistics_;
  Lists lists_;
};

}  // namespace

NB_MODULE(_tuning, module) {
  const auto without_gil = nb::call_guard<nb::gil_scoped_release>();
  module.def("bleu", &bleu, "totals"_a);
  module.def("bleu_of_rows", &bleu_of_rows, "statistics"_a);
  module.def("bleu_statistics", &bleu_statistics, "texts"_a, "references"_a);
  nb::class_<BoundLists>(module, "Lists")
      .def(nb::init<Array<std::int64_t>, Matrix, Matrix>(), "offsets"_a, "features"_a,
           "statistics"_a)
      .def("scores", &BoundLists::scores, "weights"_a)
      .def("totals_of_best", &BoundLists::totals_of_best, "scores"_a, without_gil)
      .def("line_search", &BoundLists::line_search, "scores"_a, "slopes"_a, "low"_a, "high"_a,
           without_gil)
      .def("expect", &BoundLists::expect, "weights"_a, "times"_a)
      .def("expectation_gradient", &BoundLists::expectation_gradient, "probabilities"_a, "times"_a,
           "worth"_a, without_gil)
      .def("mira_epoch", &BoundLists::mira_epoch, "weights"_a, "background"_a, "order"_a, "lower"_a,
           "upper"_a, "max_step"_a, "decay"_a, without_gil);
}

}  // namespace lrhiero::tuning
