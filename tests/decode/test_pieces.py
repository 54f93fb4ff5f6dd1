from itertools import chain, pairwise, product

import pytest
from support.models import Toy, parse_rules

from lrhiero.decode.pieces import cut

every_decoder = pytest.mark.parametrize("decoder", ["lr", "cky", "phrase"])


@pytest.mark.parametrize(
    ("words", "ends"),
    [
        ("aaaaaa", [6]),
        ("aaaaaaa", [6, 7]),
        ("aaa.,aaa", [4, 8]),
        ("aaa,,aaa", [5, 8]),
        ("aaa;a,aa", [4, 8]),
        ("a.aaaaaa", [6, 8]),
        ("aaaa。aaa、aaaaaaa", [5, 9, 15, 16]),
    ],
)
def test_a_piece_ends_at_the_strongest_late_punctuation(words, ends):
    assert list(cut(words, 6)) == list(pairwise([0, *ends]))


@every_decoder
def test_the_list_of_a_long_line_holds_the_best_combinations(toys, decoder):
    search = toys[1].decoder(decoder=decoder, max_sentence_length=3)
    parts = [list("abc"), list("bza"), list("ab")]
    expected = {}
    lists = search.translate(parts, nbest=10)
    for entries in product(*(zip(n.texts, n.scores, strict=True) for n in lists)):
        text = " ".join(" ".join(text for text, _ in entries).split())
        expected[text] = max(expected.get(text, -1e9), sum(score for _, score in entries))

    (nbest,) = search.translate([list(chain(*parts))], nbest=10, derivations=True)
    assert list(nbest.scores) == pytest.approx(sorted(expected.values(), reverse=True)[:10])
    assert list(nbest.scores) == pytest.approx([expected[text] for text in nbest.texts])
    assert nbest.features @ list(search.weights.values()) == pytest.approx(nbest.scores, abs=1e-4)
    assert " ".join(nbest.derivation.words) == nbest.texts[0]
    assert list(nbest.derivation.features.values()) == pytest.approx(list(nbest.features[0]))


@every_decoder
def test_a_line_of_5000_words_costs_its_pieces_and_keeps_its_alignment(tmp_path, lms, decoder):
    rules = [
        rule._replace(links=((0, 1),)) for rule in parse_rules("a | E A", "b | E B", ". | E .")
    ]
    search = Toy(tmp_path, rules, lms).decoder({"lm": 0.01}, decoder=decoder, pop_limit=2)
    piece = list("ab" * 24 + "a.") * 2
    short, long = search.translate([piece, piece * 50], derivations=True)
    assert long.texts == [" ".join(f"E {word.upper()}" for word in piece * 50)]
    assert long.lm_queries == 50 * short.lm_queries
    assert long.derivation.alignment == tuple((at, 2 * at + 1) for at in range(5000))
    assert long.derivation.steps[-1].span == (4999, 5000)
