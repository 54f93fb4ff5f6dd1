"""Rules and sentences at the limits of the core's fixed-size state."""

from itertools import pairwise

import pytest
from support.models import Toy, parse_rules

from lrhiero.config.grammar import MAX_GAPS


@pytest.mark.parametrize("search", [{"right_boundary": "abc"}, {"decoder": "cky", "max_span": 20}])
def test_a_rule_with_the_most_gaps_takes_one_more_at_its_right(tmp_path, lms, search):
    order = [*range(MAX_GAPS, 0, -2), *range(1, MAX_GAPS, 2)]
    source = " a ".join(map(str, range(1, MAX_GAPS + 1)))
    toy = Toy(tmp_path, parse_rules(f"{source} | A {' '.join(map(str, order))}"), lms)
    words = [word if word == "a" else f"w{word}" for word in source.split()] + ["z"]
    expected = ["A", *(f"w{number}" for number in order), "z"]
    decoder = toy.decoder({"unknown": -100}, pop_limit=50, **search)

    (nbest,) = decoder.translate([words], nbest=500)
    assert " ".join(expected) in nbest.texts
    assert nbest.features @ list(decoder.weights.values()) == pytest.approx(nbest.scores, abs=1e-2)
    (reach,) = decoder.force([words], [[expected]])
    assert reach.derivation.alignment == tuple(
        sorted((words.index(word), at) for at, word in enumerate(expected) if word != "A")
    )


@pytest.mark.parametrize("limit", [1, 31, 60])
def test_the_longest_jumps_cover_each_word_once(tmp_path, lms, limit):
    words = [f"w{at}" for at in range(140)]
    toy = Toy(tmp_path, parse_rules(f"{' '.join(words[70:])} | A"), lms)
    search = {"decoder": "phrase", "distortion_limit": limit, "max_sentence_length": 140}
    decoder = toy.decoder({"distortion": 1}, pop_limit=3, **search)
    (nbest,) = decoder.translate([words], derivations=True)
    spans = [step.span for step in nbest.derivation.steps]
    assert [at for span in sorted(spans) for at in range(*span)] == list(range(140))
    jumps = [abs(start - end) for (_, end), (start, _) in pairwise([(0, 0), *spans])]
    assert sum(jumps) == nbest.derivation.features["distortion"]
    assert max(jumps) == (limit if limit > 1 else 0)


@pytest.mark.parametrize("decoder", ["lr", "cky"])
def test_a_line_that_matches_in_millions_of_ways_is_translated(tmp_path, lms, decoder):
    rules = parse_rules(", | A", ", 1 , 2 , 3 , 4 , | B 4 3 2 1")
    search = Toy(tmp_path, rules, lms).decoder(decoder=decoder, pop_limit=2)
    (nbest,) = search.translate([[","] * 60])
    assert nbest.texts[0].count("A") + 5 * nbest.texts[0].count("B") == 60
