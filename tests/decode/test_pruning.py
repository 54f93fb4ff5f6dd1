"""What pruning keeps. Unpruned search can't show this: there, any future cost cancels out."""

from contextlib import suppress

import pytest
from oracles.search import Rule
from oracles.stack_search import StackSearch, TieError
from support.models import LanguageModels, Toy, parse_rules, random_sentences, random_weights


@pytest.mark.parametrize(
    "settings",
    [
        {},
        {"future_cost": "rules", "right_boundary": "abc"},
        {"queue_diversity": 1000},
        {"pruning": "beam"},
        {"pruning": "beam", "future_cost": "rules"},
        {"decoder": "phrase", "distortion_limit": 3},
        {"decoder": "phrase", "pruning": "beam"},
    ],
    ids=lambda settings: "-".join(map(str, settings.values())) or "cube",
)
def test_pruned_search_equals_the_literal_algorithm(toys, settings):
    compared = 0
    for number, toy in enumerate(toys):
        weights = random_weights(f"{number} {settings}", toy.decoder().feature_names)
        for pop_limit in (1, 3, 8):
            decoder = toy.decoder(weights, pop_limit=pop_limit, **settings)
            for words in random_sentences(pop_limit, toy.rules, 4, longest=7):
                with suppress(TieError):
                    oracle = StackSearch(words, toy.rules, toy.lms.oracle, weights, decoder.search)
                    best, texts = oracle.run()
                    (nbest,) = decoder.translate([words], nbest=len(texts) + 1)
                    assert nbest.scores[0] == pytest.approx(best, abs=2e-4)
                    # An expansion below the beam is dropped, even if it could be recombined.
                    is_beam = decoder.search.pruning == "beam"
                    assert set(nbest.texts) <= texts if is_beam else set(nbest.texts) == texts
                    compared += 1
    assert compared > 24


@pytest.mark.parametrize("decoder", ["lr", "phrase", "cky"])
@pytest.mark.parametrize("scale", [0.01, 1, 100])
def test_the_threshold_is_measured_by_the_language_models_weight(tmp_path, lms, decoder, scale):
    rules = parse_rules(*(f"a | T{number}" for number in range(10)))
    rules = [rule._replace(features=(("log_p", -n),)) for n, rule in enumerate(rules)]
    toy, weights = Toy(tmp_path, rules, lms), {"log_p": scale, "lm": scale / 2}
    (nbest,) = toy.decoder(weights, decoder=decoder, threshold=5).translate([["a"]], 10)
    assert nbest.texts == ["T0", "T1", "T2"]


@pytest.mark.parametrize("decoder", ["lr", "phrase"])
def test_queue_diversity_repairs_a_search_error(tmp_path, decoder):
    """Out of context B is the better word, but only A ever starts a sentence."""
    lms = LanguageModels(tmp_path, 2, ["A", "A C B", "A D B", "A E B", "A B"] * 5)
    toy = Toy(tmp_path, parse_rules("a | A", "a | B"), lms)
    found = [
        next(toy.decoder(decoder=decoder, pop_limit=1, queue_diversity=d).translate([["a"]])).texts
        for d in (1, 2)
    ]
    assert found == [["B"], ["A"]]


def test_a_source_side_keeps_its_best_translations(tmp_path, lms):
    rules = parse_rules(*(f"a | T{number}" for number in range(30)))
    rules = [rule._replace(features=(("log_p", -(7 * n % 30)),)) for n, rule in enumerate(rules)]
    (nbest,) = Toy(tmp_path, rules, lms).decoder(translations_per_source=3).translate([["a"]], 9)
    assert nbest.texts == ["T0", "T13", "T26"]


@pytest.mark.parametrize(
    ("orientations", "source", "expected"),
    [("shift-reduce", "a b", "B C"), ("nguyen-vogel", "a b", "A C"), ("nguyen-vogel", "a", "B")],
)
def test_nguyen_and_vogel_score_only_complete_spans(tmp_path, lms, orientations, source, expected):
    """A is the likelier translation, but B is the better one once its orientation counts."""
    rules = [
        Rule(("a",), ("A",), (("log_p", 0),), (0.01,) * 6),
        Rule(("a",), ("B",), (("log_p", -1),), (0.9,) * 6),
        Rule(("b",), ("C",)),
    ]
    search = {"orientations": orientations, "pruning": "beam", "pop_limit": 1}
    decoder = Toy(tmp_path, rules, lms).decoder({"lm": 0, "glue_distortion": -9}, **search)
    assert next(decoder.translate([source.split()])).texts == [expected]
