"""Small parsed and aligned corpora, and the grammars and models that they give."""

from itertools import pairwise
from typing import NamedTuple

import pyarrow.parquet as pq
from support.corpora import write_texts

from lrhiero.config.base import Resources
from lrhiero.config.grammar import GrammarSettings, ScoringSettings
from lrhiero.config.labels import LabelSettings
from lrhiero.config.lm import LanguageModelSettings
from lrhiero.config.search import SearchSettings
from lrhiero.grammar.build import build_grammar
from lrhiero.grammar.symbols import parse_side
from lrhiero.labels.reading import parses_in
from lrhiero.labels.spans import write_labels
from lrhiero.lm.estimation import estimate_lm
from lrhiero.model.language_model import pack_lm
from lrhiero.model.packing import pack_grammar
from lrhiero.model.store import Model, assemble_model

SOFT = {"kind": "hiero", "labels": "soft", "gaps": 3, "max_source_length": 5}


class Example(NamedTuple):
    source: list
    target: list
    links: list
    labels: list


def example(tree, target, links):
    (parse,) = parses_in([tree], "tree", LabelSettings())
    pairs = [tuple(map(int, link.split("-"))) for link in links.split()]
    return Example(parse.words, target.split(), pairs, parse.spans)


def random_tree(random, start, end, names=("A", "$,", "$(")):
    """With unary chains, flat nodes and unlabelled words. Inner labels come first."""
    spans = []
    if end - start > 1:
        cuts = random.sample(range(start + 1, end), min(random.randint(1, 2), end - start - 1))
        edges = [start, *sorted(cuts), end]
        for child in pairwise(edges):
            spans += random_tree(random, *child, names)
    return spans + [
        (start, end, name) for name in random.sample(names, random.choice([0, 1, 1, 2]))
    ]


def random_example(random, max_length, words="abcd"):
    """Mostly one link a word, in an order that is shuffled here and there."""
    length = random.randint(1, max_length)
    order = sorted(range(length), key=lambda at: at + 2.5 * random.random())
    links = {(i, j) for j, i in enumerate(order) if random.random() < 0.85} or {(0, 0)}
    if random.random() < 0.3:
        links.add((random.randrange(length), random.randrange(length)))
    source = random.choices(words, k=length)
    labels = random_tree(random, 0, length) if random.random() < 0.9 else []
    return Example(source, [source[i].upper() for i in order], sorted(links), labels)


def train(directory, examples, scoring=None, **settings):
    """Leaves the text and `grammar.parquet` in the directory."""
    files = [*write_texts(directory, examples), directory / "grammar.parquet"]
    write_labels(directory / "labels", (e.labels for e in examples))
    grammar, scoring = GrammarSettings(**settings), scoring or ScoringSettings()
    build_grammar(*files, grammar, scoring, Resources(), directory / "labels")
    return files[-1]


def rows_by_rule(grammar):
    """Keyed as the oracles spell rules."""

    def rule(row):
        target = (s if isinstance(s, str) else s.number for s in parse_side(row["target"]))
        return row["lhs"], tuple(parse_side(row["source"])), tuple(target)

    return {rule(row): row for row in pq.read_table(grammar).to_pylist()}


def load_model(grammar, **search):
    """With a bigram model of the target side that `train` left beside the grammar."""
    directory = grammar.parent
    arpa, lm, packed, model = (directory / n for n in ("lm.arpa", "lm.kenlm", "packed", "model"))
    estimate_lm([directory / "target"], arpa, LanguageModelSettings(order=2), Resources())
    pack_lm(arpa, lm)
    pack_grammar(grammar, packed, Resources())
    assemble_model(model, grammar=packed, lm=lm, search=SearchSettings(**search))
    return Model.load(model)
