#include "search/bindings.hpp"

NB_MODULE(_search, module) {
  lrhiero::bind_model(module);
  lrhiero::bind_searcher(module);
}
