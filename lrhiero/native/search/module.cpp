#include "search/bindings.hpp"

NB_MODULE(_search, module) {
  // A thread that still waits for input as Python exits keeps its model, and that is no fault.
  nanobind::set_leak_warnings(false);
  lrhiero::bind_model(module);
  lrhiero::bind_searcher(module);
}
