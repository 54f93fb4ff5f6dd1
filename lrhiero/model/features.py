"""The features of a model, and the weights that tuning starts from."""

import math
from collections.abc import Mapping, Sequence
from difflib import get_close_matches

from lrhiero.config.grammar import ORIENTATIONS
from lrhiero.config.search import SearchSettings
from lrhiero.errors import LrhieroError

_COMMON = ("lm", "words", "rules", "glue", "unknown", "distortion", "glue_distortion")

DECODER_FEATURES = (*_COMMON, *ORIENTATIONS, "class_lm")
"""In the order of the core's `Feature`."""

MAX_WEIGHT = 1e6

_DEFAULT_WEIGHTS = {
    "lm": 0.5,
    "words": 0.8,
    "rules": 0.0,
    "glue": 0.0,
    "unknown": -1.0,
    "distortion": -0.05,
    "glue_distortion": -0.15,
    **dict.fromkeys(ORIENTATIONS, 0.25),
    "class_lm": 0.1,
}
_LOG_PROBABILITY_WEIGHT = 0.2
_LONE_PROBABILITY_WEIGHT = 0.8
"""For p(e|f) where it stands in for the usual four."""
_PHRASE_DISTORTION_WEIGHT = -0.3


def feature_names(of_rules: Sequence[str], search: SearchSettings, has_class_lm: bool) -> list[str]:
    names = [*of_rules, *_COMMON]
    if search.orientations != "none":
        names += ORIENTATIONS
    return [*names, "class_lm"] if has_class_lm else names


def default_weights(names: Sequence[str], search: SearchSettings) -> dict[str, float]:
    """A rule feature counts as a log probability if its name holds `log_`, and else starts at 0."""
    is_lone = all(name.endswith("log_p_e_given_f") for name in names if "log_" in name)
    of_probability = _LONE_PROBABILITY_WEIGHT if is_lone else _LOG_PROBABILITY_WEIGHT
    weights = {
        name: _DEFAULT_WEIGHTS.get(name, of_probability if "log_" in name else 0.0)
        for name in names
    }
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
