"""Small models from lists of rules, and what the oracle says that they derive."""

import json
import math
from collections import defaultdict
from functools import cache
from random import Random

import pyarrow as pa
import pyarrow.parquet as pq
from oracles import search as oracle
from oracles.arpa import ArpaModel
from oracles.search import Rule

from lrhiero.config.base import Resources
from lrhiero.config.grammar import ORIENTATIONS
from lrhiero.config.lm import ClassLanguageModelSettings, LanguageModelSettings
from lrhiero.config.search import SearchSettings
from lrhiero.corpus.reading.text import write_lines
from lrhiero.decode.decoder import Decoder
from lrhiero.grammar.symbols import Gap, format_side
from lrhiero.lm.classes import estimate_class_lm
from lrhiero.lm.estimation import estimate_lm
from lrhiero.lm.vocabulary import escape
from lrhiero.model.language_model import pack_lm
from lrhiero.model.packing import pack_grammar, pack_reordering
from lrhiero.model.store import Model, assemble_model

UNPRUNED = {"pop_limit": 1_000_000, "translations_per_source": 10_000}
PRIOR = (0.5, 0.2, 0.3, 0.6, 0.15, 0.25)
WORD_CLASSES = {"A": "0", "B": "1", "C": "0", "D": "2", "E": "1"}
"""The target words that the language models know."""


def parse_rules(*lines):
    """From lines such as `ne 1 pas | not 1`."""

    def side(text):
        return tuple(int(token) if token.isdigit() else token for token in text.split())

    return [Rule(*map(side, line.split("|"))) for line in lines]


def random_rules(seed):
    """Over the source words a to d, of which d has no rule of its own. Some are not in GNF."""
    random = Random(seed)
    patterns = ["a", "a", "b", "b", "c"]
    patterns += random.choices(["ww", "www"], [4, 1], k=6)
    patterns += random.choices(["wX", "Xw", "wXw", "XwX", "wwX", "wXwX", "XwXw", "XwXwX"], k=16)
    rules, by_pair = {}, defaultdict(lambda: _random_orientations(random))
    for pattern in patterns:
        numbers = iter(range(1, 9))
        source = tuple(
            next(numbers) if s == "X" else random.choice("aabbcd") if s == "w" else s
            for s in pattern
        )
        gaps = [symbol for symbol in source if isinstance(symbol, int)]
        for _ in range(random.randint(1, 2) if len(source) > 1 else 1):
            target = random.choices("AABBCDEF", k=random.choice([1, 1, 2, 3]))
            target += random.sample(gaps, len(gaps))
            if random.random() < 0.25 and len(source) > 1:
                target = random.sample(target, len(target))
                target = gaps if random.random() < 0.2 else target
            rule = Rule(source, tuple(target))
            rules[rule] = rule._replace(
                features=(
                    ("log_p", -random.randint(1, 4096) / 1024),
                    ("flag", random.randint(0, 1)),
                ),
                orientations=by_pair[_phrase_pair(rule)],
                links=_random_links(random, rule),
            )
    return list(rules.values())


def random_sentences(seed, rules, count, longest=5):
    """Made of the rules' source sides, so that rules with gaps match. `z` is unknown."""
    random, sentences = Random(seed), []
    while len(sentences) < count:
        words = random.choices("abcz", k=random.choice([0, 0, 1]))
        for symbol in random.choice(rules).source:
            is_word = isinstance(symbol, str)
            words += [symbol] if is_word else random.choices("abc", k=random.choice([1, 1, 2]))
        words += random.choices("abcz", k=random.randint(0, 2))
        if len(words) <= longest:
            sentences.append(tuple(words))
    return sentences


def random_weights(seed, names):
    """Of either sign, but for the language models and the reordering model."""
    random = Random(seed)
    is_log_probability = {"lm", "class_lm", "log_p", *ORIENTATIONS}
    return {name: random.uniform(0.1 if name in is_log_probability else -1, 1) for name in names}


class LanguageModels:
    """Over words and over their classes, with an oracle that reads the ARPA files."""

    def __init__(self, directory, order=4, lines=None):
        random, text, self.word_classes = Random(order), directory / "text", directory / "classes"
        sentences = (random.choices("AAABBCDE", k=random.randint(1, 7)) for _ in range(60))
        write_lines(text, lines or map(" ".join, sentences))
        write_lines(self.word_classes, map("\t".join, WORD_CLASSES.items()))
        self.arpa, class_arpa = directory / "words.arpa", directory / "classes.arpa"
        estimate_lm([text], self.arpa, LanguageModelSettings(order=order), Resources())
        settings = ClassLanguageModelSettings(order=5)
        estimate_class_lm([text], self.word_classes, class_arpa, settings, Resources())
        self.words, self.classes = directory / "words.kenlm", directory / "classes.kenlm"
        pack_lm(self.arpa, self.words)
        pack_lm(class_arpa, self.classes)
        self.oracle, self._class_oracle = ArpaModel(self.arpa), ArpaModel(class_arpa)
        self.features = cache(self._features)

    def _features(self, words):
        classes = (WORD_CLASSES.get(word, "<unk>") for word in words)
        return {
            "lm": math.log(10) * self.oracle.score(" ".join(map(escape, words))),
            "class_lm": math.log(10) * self._class_oracle.score(" ".join(classes)),
            "words": len(words),
        }


class Toy:
    """Rules and their reordering model, packed."""

    def __init__(self, directory, rules, lms):
        self.directory, self.rules, self.lms, self._models = directory, rules, lms, {}
        self._derived = {}
        directory.mkdir(exist_ok=True)
        pq.write_table(grammar_table(rules), directory / "grammar.parquet")
        pq.write_table(_reordering_table(rules), directory / "reordering.parquet")
        pack_grammar(directory / "grammar.parquet", directory / "grammar", Resources())
        pack_reordering(directory / "reordering.parquet", directory / "reordering", Resources())

    def assemble(self, name="model", class_lm=False, **search):
        classes = {"class_lm": self.lms.classes, "word_classes": self.lms.word_classes}
        assemble_model(
            self.directory / name,
            grammar=self.directory / "grammar",
            reordering=self.directory / "reordering",
            lm=self.lms.words,
            search=SearchSettings(**search),
            **(classes if class_lm else {}),
        )
        return self.directory / name

    def decoder(self, weights=None, threads=1, class_lm=False, **search):
        """Nothing is pruned unless the settings say so."""
        if class_lm not in self._models:
            self._models[class_lm] = Model.load(self.assemble(f"model-{class_lm}", class_lm))
        return Decoder(
            self._models[class_lm], weights, SearchSettings(**UNPRUNED | search), threads
        )

    def derive(self, words, search):
        """For each translation, its derivations with all their features."""
        space = {"decoder", "orientations", "right_boundary", "max_span", "distortion_limit"}
        space |= {"boundary_as_glue", "max_jump", "trailing_gaps"}
        key = tuple(words), search.model_dump_json(include=space)
        if key not in self._derived:
            found = self._derived[key] = {}
            for derivation in oracle.derivations(words, self.rules, search):
                text, _ = oracle.translation(derivation)
                values = {**oracle.features(derivation, search, PRIOR), **self.lms.features(text)}
                found.setdefault(" ".join(text), []).append((derivation, values))
        return self._derived[key]


def score(values, weights):
    return sum(weight * values.get(name, 0) for name, weight in weights.items())


def grammar_table(rules):
    text = {
        "lhs": ["X"] * len(rules),
        "source": [_spell(rule.source) for rule in rules],
        "target": [_spell(rule.target) for rule in rules],
        "alignment": [" ".join(f"{i}-{j}" for i, j in rule.links) for rule in rules],
    }
    names = dict.fromkeys(name for rule in rules for name, _ in rule.features)
    values = {name: [dict(rule.features).get(name, 0) for rule in rules] for name in names}
    return _table(text, values)


def _reordering_table(rules):
    known = {_phrase_pair(rule): rule.orientations for rule in rules if rule.orientations}
    text = {"source": [f for f, _ in known], "target": [e for _, e in known]}
    values = {name: [row[at] for row in known.values()] for at, name in enumerate(ORIENTATIONS)}
    return _table(text, values).replace_schema_metadata({"prior": json.dumps(PRIOR)})


def _table(text, values):
    columns = {name: pa.array(column, pa.string()) for name, column in text.items()}
    return pa.table(columns | {name: pa.array(v, pa.float32()) for name, v in values.items()})


def _spell(side):
    return format_side([Gap("X", s) if isinstance(s, int) else s for s in side])


def _phrase_pair(rule):
    """Without the outer gaps of the source side, and without any of the target side."""
    starts_with_gap, ends_with_gap = (isinstance(rule.source[at], int) for at in (0, -1))
    inner = rule.source[starts_with_gap : len(rule.source) - ends_with_gap]
    source = [s - starts_with_gap if isinstance(s, int) else s for s in inner]
    return _spell(source), _spell(s for s in rule.target if isinstance(s, str))


def _random_orientations(random):
    return (
        tuple(random.randint(1, 63) / 64 for _ in ORIENTATIONS) if random.random() < 0.8 else None
    )


def _random_links(random, rule):
    f, e = ([at for at, s in enumerate(side) if isinstance(s, str)] for side in rule[:2])
    return tuple((i, j) for i in f for j in e if random.random() < 0.6)
