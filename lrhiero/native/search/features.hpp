// The features of a derivation, worked out afresh from its steps. Search carries only scores.
#pragma once

#include "search/k_best.hpp"

namespace lrhiero {

// Empty without a reordering model.
std::vector<Orientation> orientations_of(const Derivation& derivation, const Settings& settings);

// Adds to `features`: the grammar's, and then the decoder's.
void add_features(const Derivation& derivation, const Model& model, const Settings& settings,
                  std::span<double> features);

}  // namespace lrhiero
