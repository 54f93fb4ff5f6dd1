import math
from itertools import permutations
from random import Random

import pyarrow as pa
import pyarrow.parquet as pq
import pytest
from oracles.arpa import ArpaModel
from oracles.syntax import translations
from support.models import UNPRUNED
from support.syntax import (
    SOFT,
    example,
    load_model,
    random_example,
    random_tree,
    rows_by_rule,
    train,
)

from lrhiero.corpus.reading.text import write_lines
from lrhiero.decode.decoder import Decoder

WEIGHTS = {"glue": -0.3, "unknown": -1.5, "rules": 0.1, "distortion": 0, "glue_distortion": 0}
SYSTEMS = {
    "soft": ("cky", SOFT | {"labels_per_span": 2, "backoff": "none"}),
    "strict": ("cky", SOFT | {"labels": "strict"}),
    "gnf": ("lr", {"kind": "gnf", "labels": "soft", "gaps": 2}),
}


@pytest.fixture(scope="module", params=SYSTEMS)
def searched(request, tmp_path_factory):
    """A decoder, and random parsed sentences with the oracle's score for each translation."""
    search, settings = SYSTEMS[request.param]
    random, directory = Random(request.param), tmp_path_factory.mktemp("labelled")
    grammar = train(directory, [random_example(random, 5, "abc") for _ in range(25)], **settings)
    decoder = Decoder(load_model(grammar, decoder=search, **UNPRUNED), WEIGHTS)
    weights, lm = decoder.weights, ArpaModel(directory / "lm.arpa")
    rules = {
        rule: weights["rules"] + sum(weights[name] * row.get(name, 0) for name in weights)
        for rule, row in rows_by_rule(grammar).items()
    }

    def with_lm(text, score):
        of_lm = weights["lm"] * math.log(10) * lm.score(" ".join(text))
        return score + of_lm + weights["words"] * len(text)

    cases = []
    for _ in range(25):
        words = random.choices("abcz", [5, 5, 5, 1], k=random.randint(2, 4))
        labels = random_tree(random, 0, len(words))
        copy = weights["unknown"] + weights["rules"]
        found = translations(words, labels, rules, search, weights["glue"], copy)
        cases.append((words, labels, {" ".join(t): with_lm(t, s) for t, s in found.items()}))
    return decoder, cases


def test_k_best_lists_equal_the_oracles(searched):
    decoder, cases = searched
    changed_by_labels = 0
    for words, labels, expected in cases:
        (nbest,) = decoder.translate([words], nbest=50, labels=[labels])
        best = sorted(expected.values(), reverse=True)[:50]
        assert list(nbest.scores) == pytest.approx(best, abs=1e-3)
        assert [expected[text] for text in nbest.texts] == pytest.approx(best, abs=1e-3)
        (plain,) = decoder.translate([words], nbest=50)
        changed_by_labels += list(plain.scores) != list(nbest.scores)
    assert changed_by_labels > 5


def test_forced_decoding_reaches_what_the_oracle_derives(searched):
    decoder, cases = searched
    outcomes = set()
    for words, labels, expected in cases:
        literal = [word if word == "z" else word.upper() for word in words]
        for reference in {*permutations(literal), *permutations(literal, len(literal) - 1)}:
            (reach,) = decoder.force([words], [[reference]], [labels])
            assert reach.reachable == (" ".join(reference) in expected)
            outcomes.add(reach.reachable)
    assert outcomes == {True, False}


def test_the_derivation_of_figure_6_is_found(tmp_path):
    words, output, _, labels = example(
        "(S (PP (APPR laut) (PN (NE János) (NE Veres))) (VAFIN wäre) (PDS dies) (PP (APPRART im) "
        "(ADJA ersten) (NN Quartal) (CARD 2008)) (ADJD möglich) (PUNC .))",
        "according to János Veres this would be possible in the first quarter of 2008 .",
        "",
    )
    listed = {
        "[NE,1] [NE,2]": "[X,1] [X,2]",
        "[VAFIN,1] [PDS,2]": "[X,1] [X,2]",
        "[ADJA,1] [NN,2]": "[X,1] [X,2]",
        "[APPRART,1] [X,2] [CARD,3]": "[X,1] [X,2] [X,3]",
        "[PP,1] [X,2] [PUNC,3]": "[X,2] [X,1] [X,3]",
    }
    # The paper prints `VAFIN PDS` as monotone, which leaves its swap to the rules for the words.
    english = "according to|János|Veres|this|would be|in the|first|quarter|of 2008|possible|."
    rules = listed | dict(zip(words, english.split("|"), strict=True))
    columns = {"source": list(rules), "target": list(rules.values())}
    table = pa.table(columns | {"lhs": ["X"] * len(rules), "alignment": [""] * len(rules)})
    pq.write_table(table, tmp_path / "grammar.parquet")
    write_lines(tmp_path / "target", [" ".join(output)])
    decoder = Decoder(load_model(tmp_path / "grammar.parquet", decoder="cky"), {"glue": -1})

    (nbest,) = decoder.translate([words], derivations=True, labels=[labels])
    assert nbest.texts == [" ".join(output)]
    used = {step.labels: step.span for step in nbest.derivation.steps if step.gaps}
    del used["X", "X", "X"]
    assert used == {
        ("X", "NE", "NE"): (1, 3),
        ("X", "VAFIN", "PDS"): (3, 5),
        ("X", "ADJA", "NN"): (6, 8),
        ("X", "APPRART", "X", "CARD"): (5, 9),
        ("X", "PP", "X", "PUNC"): (5, 11),
    }
    assert not next(decoder.force([words], [[output]])).reachable


def test_without_labels_soft_syntax_translates_as_hiero(tmp_path):
    random = Random(5)
    corpus = [random_example(random, 9)._replace(labels=[]) for _ in range(40)]
    sentences = [random_example(random, 12).source for _ in range(20)]
    outputs = []
    for labels in ("none", "soft"):
        model = load_model(
            train(tmp_path / labels, corpus, kind="hiero", labels=labels), decoder="cky"
        )
        lists = Decoder(model).translate(sentences, nbest=10, labels=[[]] * len(sentences))
        outputs.append([(nbest.texts, nbest.features.tolist()) for nbest in lists])
    assert outputs[0] == outputs[1]
