// The passes over the corpus that make a selected grammar. _extraction.pyi describes them.
#pragma once

#include <nanobind/nanobind.h>

namespace lrhiero {

void bind_selecting(nanobind::module_& module);

}  // namespace lrhiero
