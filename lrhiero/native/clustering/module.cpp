// The bindings of lrhiero.native._clustering.
#include <nanobind/stl/vector.h>

#include <algorithm>
#include <stdexcept>

#include "clustering/exchange.hpp"
#include "common/arrays.hpp"

using namespace nanobind::literals;

namespace lrhiero::clustering {
namespace {

using Column = Array<std::int64_t>;

bool all_within(const auto& values, std::int64_t least, std::int64_t most) {
  return std::ranges::all_of(values, [&](std::int64_t v) { return least <= v && v <= most; });
}

void construct(Exchange* self, const Column& first, const Column& second, const Column& count,
               std::vector<std::int32_t> class_of_word, std::int32_t classes) {
  const Bigrams bigrams{view(first), view(second), view(count)};
  const std::int64_t boundary = class_of_word.size();
  const bool valid = first.size() == count.size() && second.size() == count.size() &&
                     all_within(bigrams.first, 0, boundary) &&
                     all_within(bigrams.second, 0, boundary) &&
                     all_within(bigrams.count, 1, INT64_MAX) && classes > 0 &&
                     all_within(class_of_word, 0, classes - 1);
  if (!valid) throw std::invalid_argument("a word, count or class is out of range");
  new (self) Exchange(bigrams, std::move(class_of_word), classes);
}

}  // namespace

NB_MODULE(_clustering, module) {
  nb::class_<Exchange>(module, "Exchange")
      .def("__init__", &construct, "first"_a, "second"_a, "count"_a, "class_of_word"_a, "classes"_a)
      .def("sweep", &Exchange::sweep, nb::call_guard<nb::gil_scoped_release>())
      .def("class_of_word", &Exchange::class_of_word);
}

}  // namespace lrhiero::clustering
