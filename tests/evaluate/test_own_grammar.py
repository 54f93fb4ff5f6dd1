import json
from random import Random

import pytest
from oracles.syntax import labelled_counts, translations
from support.syntax import SOFT, random_example, train

from lrhiero.config.base import Resources
from lrhiero.config.grammar import GrammarSettings
from lrhiero.config.search import SearchSettings
from lrhiero.evaluate.own_grammar import ParsedText, measure_own_reach


@pytest.mark.parametrize("labels", ["soft", "strict"])
def test_the_shared_grammar_reaches_what_a_grammar_for_each_pair_does(tmp_path, labels):
    # With so few words and labels, any pair's rules would help the others.
    random = Random(1)
    corpus = [random_example(random, 5, words="ab") for _ in range(60)]
    settings = GrammarSettings(**SOFT | {"labels": labels, "max_source_length": 2})
    expected = []
    for pair in [pair for pair in corpus if pair.labels][:40]:
        derived = translations(
            pair.source, pair.labels, labelled_counts(*pair, settings), "cky", 0, 0
        )
        expected.append(tuple(pair.target) in derived)
    assert 0 < sum(expected) < 40

    train(tmp_path, corpus)
    text = ParsedText(*(tmp_path / name for name in ("source", "target", "alignment", "labels")))
    output = tmp_path / "reach.json"
    measure_own_reach(text, output, settings, SearchSettings(decoder="cky"), Resources(), 40)
    assert json.loads(output.read_text()) == {
        "sentences": 40,
        "reachable": sum(expected),
        "reached": expected,
    }
