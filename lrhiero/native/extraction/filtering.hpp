// The passes over the corpus that make a filtered grammar. _extraction.pyi describes them.
#pragma once

#include <nanobind/nanobind.h>

namespace lrhiero {

void bind_filtering(nanobind::module_& module);

}  // namespace lrhiero
