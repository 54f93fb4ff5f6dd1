// The two halves of the Python module.
#pragma once

#include <nanobind/nanobind.h>

#include "search/model.hpp"

namespace lrhiero {

void bind_model(nanobind::module_& module);
void bind_searcher(nanobind::module_& module);

}  // namespace lrhiero
