"""The features of a model, and the weights that tuning starts from."""

import math
from collections.abc import Mapping, Sequence
from difflib import get_close_matches
from typing import NamedTuple

from lrhiero.config.search import SearchSettings
from lrhiero.errors import LrhieroError
from lrhiero.native.kenlm_library import search as core


class Feature(NamedTuple):
    """What a file in `native/search/features` declares about one of its values."""

    name: str
    default_weight: float
    least: float
    most: float
    needs: str


DECODER_FEATURES = {feature.name: feature for feature in map(Feature._make, core.features())}
"""In the order of the core's vectors."""

MAX_WEIGHT = 1e6

_LOG_PROBABILITY_WEIGHT = 0.2
_LONE_PROBABILITY_WEIGHT = 0.8
"""For p(e|f) where it stands in for the usual four."""
_PHRASE_DISTORTION_WEIGHT = -0.3


def feature_names(
    of_rules: Sequence[str], search: SearchSettings, has_class_lm: bool, has_network: bool = False
) -> list[str]:
    has = {"": True, "reordering": search.orientations != "none"}
    has |= {"class_lm": has_class_lm, "neural": has_network}
    return [*of_rules, *(name for name, each in DECODER_FEATURES.items() if has[each.needs])]


def default_weights(names: Sequence[str], search: SearchSettings) -> dict[str, float]:
    """A rule feature counts as a log probability if its name holds `log_`, and else starts at 0."""
    is_lone = all(name.endswith("log_p_e_given_f") for name in names if "log_" in name)
    of_probability = _LONE_PROBABILITY_WEIGHT if is_lone else _LOG_PROBABILITY_WEIGHT
    weights = {name: of_probability if "log_" in name else 0.0 for name in names}
    for name in weights.keys() & DECODER_FEATURES:
        weights[name] = DECODER_FEATURES[name].default_weight
    if search.decoder == "phrase":
        weights["distortion"] = _PHRASE_DISTORTION_WEIGHT
    return weights


def override_weights(weights: Mapping[str, float], given: Mapping[str, float]) -> dict[str, float]:
    for name, weight in given.items():
        if name not in weights:
            nearest = get_close_matches(name, weights, 1, 0)[0]
            raise LrhieroError(f"the model has no feature {name!r}; the nearest is {nearest!r}")
        if not math.isfinite(weight) or abs(weight) > MAX_WEIGHT:
            raise LrhieroError(f"the weight of {name!r} is {weight}; the limit is ±{MAX_WEIGHT:g}")
    return {name: float(given.get(name, weight)) for name, weight in weights.items()}
