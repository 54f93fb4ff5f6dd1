// The decoder's own features. In a vector their values follow those that the grammar stores.
#pragma once

#include "search/features/distortion.hpp"
#include "search/features/feature_set.hpp"
#include "search/features/glue.hpp"
#include "search/features/language_models.hpp"
#include "search/features/lengths.hpp"
#include "search/features/neural.hpp"
#include "search/features/reordering.hpp"
#include "search/features/unknown_words.hpp"

namespace lrhiero {

using Features =
    FeatureSet<WordLm, Lengths, Glue, UnknownWords, Distortion, Reordering, ClassLm, Neural>;

}  // namespace lrhiero
