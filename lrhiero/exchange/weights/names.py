"""Weights under other tools' names, and defaults for the features of their grammars."""

import logging
import math
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from difflib import get_close_matches

import numpy as np
from numpy.typing import NDArray

from lrhiero.config.grammar import ORIENTATIONS
from lrhiero.config.search import SearchSettings
from lrhiero.exchange.escaping import Format
from lrhiero.exchange.grammars.scores import stored_name, unnamed_feature
from lrhiero.exchange.weights.old_moses import with_names_of_old_lists, without_names_of_old_lists

_log = logging.getLogger(__name__)

_LOG10 = 1 / math.log(10)

DECODER_NAMES: dict[Format, dict[str, tuple[str, float]]] = {
    "cdec": {
        "lm": ("LanguageModel", _LOG10),
        "words": ("WordPenalty", -_LOG10),
        "glue": ("Glue", 1),
        "unknown": ("PassThrough", 1),
    },
    "joshua": {
        "lm": ("lm_0", _LOG10),
        "words": ("WordPenalty", -_LOG10),
        "rules": ("PhrasePenalty", 1),
        "glue": ("tm_glue_0", 1),
        "unknown": ("OOVPenalty", -100),
    },
    "moses": {
        "lm": ("LM0", 1),
        "words": ("WordPenalty0", -1),
        "rules": ("PhrasePenalty0", 1),
        "glue": ("TranslationModel1", 1),
        "unknown": ("UnknownWordPenalty0", -100),
        "distortion": ("Distortion0", -1),
        **{name: (f"LexicalReordering0[{at}]", 1) for at, name in enumerate(ORIENTATIONS)},
    },
}
"""Each tool's name for a feature of ours, and its value there for each unit of ours."""

_OURS = {name: (ours, unit) for t in DECODER_NAMES.values() for ours, (name, unit) in t.items()}
_UNNAMED = re.compile(r"(?:PhraseModel_|(tm_pt_)|TranslationModel0\[?)([0-9]{0,4})\]?")
_MOSES_SHORT_NAMES = {"TM": "TranslationModel", "LR": "LexicalReordering", "KENLM": "LM"}
_COST = re.compile(r"given|lex|cost|\(.+\|.+\)", re.IGNORECASE)
_WEIGHT_OF_PROBABILITIES = 0.2
_ROUNDING = 1e-4


@dataclass
class Spread:
    """What a feature's values are like, over all rules."""

    least: float = math.inf
    most: float = -math.inf
    is_whole: bool = True

    def add(self, values: NDArray[np.float32]) -> None:
        self.least = min(self.least, float(values.min(initial=math.inf)))
        self.most = max(self.most, float(values.max(initial=-math.inf)))
        self.is_whole &= bool((values == values.round()).all())

    def default_weight(self, name: str) -> float:
        """Positive for (log) probabilities, negative for costs, and 0 for counts and constants."""
        if "log_" in name and self.most <= _ROUNDING:
            return _WEIGHT_OF_PROBABILITIES
        if self.least >= self.most or "count" in name.lower():
            return 0.0
        if self.most <= _ROUNDING:
            return _WEIGHT_OF_PROBABILITIES
        if self.least < -_ROUNDING or self.is_whole:
            return 0.0
        is_cost = self.most > 1 + _ROUNDING or _COST.search(name)
        return -_WEIGHT_OF_PROBABILITIES if is_cost else _WEIGHT_OF_PROBABILITIES


def adopt_weights(
    given: Mapping[str, float], features: Sequence[str], search: SearchSettings
) -> dict[str, float]:
    """The given weights under the names of a model's features. Our own names count first."""
    given = without_names_of_old_lists(given)
    own: dict[str, float] = {}
    converted: dict[str, float] = {}
    for name, weight in given.items():
        # As in cdec, a feature of both the grammar and the decoder has one weight.
        same = [feature for feature in {name, stored_name(name)} if feature in features]
        own |= {feature: given.get(feature, weight) for feature in same}
        ours, unit = _our_feature(name)
        if ours in features:
            converted[ours] = weight * unit
        elif not same and weight:
            nearest = get_close_matches(name, features, 1, 0)[0]
            _log.warning("ignored: the model has no feature %r; the nearest is %r", name, nearest)
    if search.decoder == "cky" and "lm" in converted and "lm" not in own:
        converted |= {"distortion": 0, "glue_distortion": 0}  # Their chart decoders have none.
    if "TranslationModel1" in map(_long_name, given):
        converted["glue"] += given.get("PhrasePenalty0", 0)  # Moses counts glue rules as rules.
    return converted | own


def named_as_in_lists(given: Mapping[str, float], names: Sequence[str]) -> dict[str, float]:
    """Moses has had several names for a feature: `tm`, `TM0` and `TranslationModel0`."""
    listed = {_long_name(name): name for name in names}
    renamed = {listed.get(_long_name(name), name): weight for name, weight in given.items()}
    if "tm[0]" not in names or not renamed.keys().isdisjoint(names):
        return renamed
    old = with_names_of_old_lists({_long_name(name): weight for name, weight in given.items()})
    return old or renamed


def their_weights(
    weights: Mapping[str, float], columns: Sequence[str], format: Format, decoder: str
) -> tuple[dict[str, float], dict[str, float]]:
    """The weights as a tool names and scales them, and the rest, for which it has no feature."""
    names = dict(DECODER_NAMES[format])
    weights = dict(weights)
    if format == "moses":
        del names["glue" if decoder == "phrase" else "distortion"]
        if decoder != "phrase":
            names = {ours: theirs for ours, theirs in names.items() if ours not in ORIENTATIONS}
            weights["glue"] -= weights["rules"]
    patterns = {"cdec": "{name}", "joshua": "tm_pt_{at}", "moses": "TranslationModel0[{at}]"}
    theirs = {
        patterns[format].format(name=name, at=at): weights.pop(name)
        for at, name in enumerate(columns)
    }
    for ours, (name, unit) in names.items():
        if ours in weights and name not in theirs:
            theirs[name] = weights.pop(ours) / unit + 0.0
    return theirs, weights


def _our_feature(name: str) -> tuple[str, float]:
    name = _long_name(name)
    if column := _UNNAMED.fullmatch(name):
        # Joshua changes the sign of bare numbers, and we store them as they are written.
        return unnamed_feature(int(column[2] or 0)), -1 if column[1] else 1
    return _OURS.get(name, ("", 0))


def _long_name(name: str) -> str:
    return re.sub(
        r"^[A-Z]+(?=[0-9])", lambda found: _MOSES_SHORT_NAMES.get(found[0], found[0]), name
    )
