"""moses.ini for Moses2: cube pruning over a packed table. Paths are relative to the file."""

from benchmarks.moses.tables import MAX_SPAN

Weights = dict[str, list[float]]

_TABLE = (
    "ProbingPT name=TranslationModel0 num-features=4 path=packed input-factor=0 output-factor=0 "
    "table-limit=20 cache-size=50000"
)
_SHARED_FEATURES = [
    "UnknownWordPenalty",
    "WordPenalty",
    "PhrasePenalty",
    "KENLM name=LM0 factor=0 path=lm.kenlm order=5",
    _TABLE,
]
_SHARED_WEIGHTS = {
    "WordPenalty0": [-1.0],
    "PhrasePenalty0": [0.2],
    "LM0": [0.5],
    "TranslationModel0": [0.2] * 4,
}
_SECTIONS = {
    "phrase-lrm": {
        "search-algorithm": ["1"],
        "mapping": ["0 T 0"],
        "distortion-limit": ["6"],
        "feature": [
            *_SHARED_FEATURES,
            "Distortion",
            "LexicalReordering name=LexicalReordering0 num-features=6 property-index=0 "
            "type=wbe-msd-bidirectional-fe-allff input-factor=0 output-factor=0",
        ],
    },
    "hiero": {
        "search-algorithm": ["3"],
        "mapping": ["0 T 0", "1 T 1"],
        "non-terminals": ["X"],
        "max-chart-span": [str(MAX_SPAN), "1000"],
        "feature": [
            *_SHARED_FEATURES,
            "PhraseDictionaryMemory name=TranslationModel1 num-features=1 path=glue-grammar "
            "input-factor=0 output-factor=0",
        ],
    },
}

DEFAULT_WEIGHTS: dict[str, Weights] = {
    "phrase-lrm": _SHARED_WEIGHTS | {"Distortion0": [0.3], "LexicalReordering0": [0.3] * 6},
    "hiero": _SHARED_WEIGHTS | {"TranslationModel1": [1.0]},
}
"""Those that train-model.perl writes."""


def format_configuration(system: str, weights: Weights) -> str:
    lines = [f"{name}= {' '.join(map(str, values))}" for name, values in weights.items()]
    sections = {
        "input-factors": ["0"],
        **_SECTIONS[system],
        "weight": ["UnknownWordPenalty0= 1", *lines],
    }
    return "\n".join("\n".join([f"[{name}]", *rows, ""]) for name, rows in sections.items())


def parse_features(text: str) -> Weights:
    """Values as n-best lists spell them: `LM0= -31.2 TranslationModel0= -4 -7.5 ...`."""
    features: Weights = {}
    for word in text.split():
        if word.endswith("="):
            values = features[word[:-1]] = []
        else:
            values.append(float(word))
    return features
