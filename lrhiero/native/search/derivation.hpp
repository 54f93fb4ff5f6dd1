// A translation, as the rules that made it.
#pragma once

#include "search/application.hpp"

namespace lrhiero {

struct Step {
  const Application* application = nullptr;
  const Option* option = nullptr;  // Null in CKY's glue rule.
};

struct Derivation {
  std::vector<Step> steps;  // Depth first, with gaps in target order.
  std::vector<TargetSymbol> words;
  float score = 0;
};

}  // namespace lrhiero
