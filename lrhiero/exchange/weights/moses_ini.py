"""Writing a moses.ini, and finding what the names in its `[weight]` section stand for."""

import re
from collections import Counter
from collections.abc import Iterable, Mapping
from pathlib import Path

from lrhiero.config.search import SearchSettings
from lrhiero.exchange.weights.feature_format import format_weights

_KINDS = {
    r"PhraseDictionary\w*|ProbingPT|RuleTable": "TranslationModel",
    r"KENLM|SRILM|IRSTLM|LanguageModel": "LM",
}
_FACTORS = "input-factor=0 output-factor=0"
_LONGEST_GLUE_SPAN = 1000


def with_usual_names(weights: Mapping[str, float], lines: Iterable[str]) -> dict[str, float]:
    """`LM0` for the first language model, whatever name its line in `[feature]` gives it."""
    usual: dict[str, str] = {}
    of_kind: Counter[str] = Counter()
    of_type: Counter[str] = Counter()
    for kind, *settings in sorted(_features(lines), key=lambda words: "glue" in " ".join(words)):
        named = [word.removeprefix("name=") for word in settings if word.startswith("name=")]
        name = named[0] if named else f"{kind}{of_type[kind]}"
        of_type[kind] += 1
        kind = next((usual for types, usual in _KINDS.items() if re.fullmatch(types, kind)), kind)
        usual[name] = f"{kind}{of_kind[kind]}"
        of_kind[kind] += 1
    parts = ((name.partition("["), weight) for name, weight in weights.items())
    return {usual.get(name, name) + "".join(index): weight for (name, *index), weight in parts}


def format_ini(
    files: Mapping[str, Path], columns: int, weights: Mapping[str, float], search: SearchSettings
) -> str:
    """`files` has the `table`, the `lm`, and `glue` or `reordering` where Moses is to use them."""
    table = "PhraseDictionaryMemory name=TranslationModel{} num-features={} path={} " + _FACTORS
    limit = f" table-limit={search.translations_per_source}"
    features = ["UnknownWordPenalty", "WordPenalty", "PhrasePenalty"]
    features.append(table.format(0, columns, files["table"]) + limit)
    sections: dict[str, list[object]] = {"input-factors": [0], "mapping": ["0 T 0"]}
    if "glue" in files:
        features.append(table.format(1, 1, files["glue"]))
        sections["mapping"].append("1 T 1")
        sections["search-algorithm"] = sections["inputtype"] = [3]
        sections["non-terminals"] = ["X"]
        sections["max-chart-span"] = [_longest_span(search), _LONGEST_GLUE_SPAN]
    else:
        features.append("Distortion")
        sections["search-algorithm"] = [1]
        sections["distortion-limit"] = [search.distortion_limit]
    if "reordering" in files:
        model = "LexicalReordering num-features=6 type=wbe-msd-bidirectional-fe-allff"
        features.append(f"{model} path={files['reordering']} {_FACTORS}")
    sections["cube-pruning-pop-limit"] = [search.pop_limit]
    sections["feature"] = [*features, f"KENLM name=LM0 factor=0 path={files['lm']}"]
    text = "".join(f"[{s}]\n" + "".join(f"{x}\n" for x in v) + "\n" for s, v in sections.items())
    return f"{text}[weight]\n{format_weights(weights, moses=True)}"


def _longest_span(search: SearchSettings) -> int:
    """Left-to-right search may have no limit, and a chart needs one: Moses's usual 20."""
    return search.span_limit if search.decoder == "cky" else search.max_span or 20


def _features(lines: Iterable[str]) -> Iterable[list[str]]:
    section = ""
    for words in map(str.split, lines):
        if words and words[0].startswith("["):
            section = words[0]
        elif words and section == "[feature]" and not words[0].startswith("#"):
            yield words
