"""Where tuning starts. A good start saves the wild first steps, whose lists mislead later ones."""

from lrhiero.config.search import SearchSettings
from lrhiero.model.features import default_weights
from lrhiero.tune.optimize import Weights

_TYPICAL = {
    "log_p_e_given_f": 0.3,
    "log_p_f_given_e": 0.25,
    "log_lex_e_given_f": 0.1,
    "log_lex_f_given_e": 0.2,
    "lm": 0.42,
    "words": 0.75,
}
"""Near where tuning ends on the dev sets of software messages, captions and news."""
_OF_LEFT_TO_RIGHT = {"glue": 0.25, "glue_distortion": -0.3}
_WITH_NETWORK = {name: 0.4 * weight for name, weight in _TYPICAL.items()} | {"words": 0.7}


def starting_weights(weights: Weights, search: SearchSettings) -> Weights:
    """Typical tuned weights, for a model with the standard features that has none of its own."""
    if weights != default_weights(list(weights), search) or not _TYPICAL.keys() <= weights.keys():
        return weights
    typical = _WITH_NETWORK if "neural_joint" in weights else _TYPICAL
    return weights | typical | (_OF_LEFT_TO_RIGHT if search.decoder == "lr" else {})
