"""The worked examples and claims of the three left-to-right papers."""

from itertools import permutations

import pytest
from oracles.reordering import shift_reduce
from oracles.search import is_in_gnf
from support.models import Toy, parse_rules, random_sentences

IMPROVEMENTS_3A = (
    "ta buchong shuo , lianhe zhengfu muqian zhuangkuang wending , bingqie you nengli guanche "
    "jingji gaige jihua .",
    "He added that the coalition government is now in stable condition and capable of carrying "
    "out the economic reform plan .",
    parse_rules(
        "ta buchong shuo , | He added that",
        "lianhe zhengfu | the coalition government",
        "muqian 1 wending | is now in stable 1",
        "zhuangkuang | condition",
        ", bingqie | and",
        "you nengli | capable of",
        "guanche | carrying out",
        "jingji gaige jihua | the economic reform plan",
        ". | .",
    ),
)
IMPROVEMENTS_3B = (
    "Taiguo shi yao liyong zhe bi qian xiang jingji zhuru geng duo liudong zijin .",
    "Thailand wants to utilize this money to inject more circulating capital to the economy .",
    parse_rules(
        "Taiguo shi | Thailand",
        "yao | wants",
        "liyong | to utilize",
        "zhe bi qian 1 | this money 1",
        "1 zhuru geng duo 2 | to inject more 2 1",
        "liudong 1 | circulating 1",
        "zijin | capital",
        ". | .",
        "xiang jingji | to the economy",
    ),
)


def force(toy, source, reference, **search):
    return next(toy.decoder(**search).force([source.split()], [[reference.split()]]))


def test_glue_derives_20_orders_of_four_words(tmp_path, lms):
    decoder = Toy(tmp_path, parse_rules("a | A", "b | B", "c | C", "d | D"), lms).decoder()
    words = list("abcd")
    (nbest,) = decoder.translate([words], nbest=100)
    reached = [o for o in permutations("ABCD") if next(decoder.force([words], [[o]])).reachable]
    assert len(reached) == 20
    assert sorted(nbest.texts) == list(map(" ".join, reached))


def test_the_derivation_in_figure_1_of_gnf_extraction(tmp_path, lms):
    rules = parse_rules(
        "schuler | students",
        "1 haben 2 | have 1 2",
        "noch nicht | not yet",
        "gemacht | done",
        "ihre arbeit | their work",
        ". | .",
    )
    source = "schuler ihre arbeit noch nicht gemacht haben ."
    found = force(Toy(tmp_path, rules, lms), source, "students have not yet done their work .")
    assert [(step.span, step.kind) for step in found.derivation.steps] == [
        ((0, 8), "glue"),
        ((1, 8), "rule"),
        ((1, 6), "glue"),
        ((5, 6), "rule"),
        ((1, 3), "rule"),
        ((7, 8), "rule"),
    ]
    # `haben` jumps 5 + 6 + 1 + 0 words, and `noch nicht` 2 + 0 + 5 + 3.
    features = found.derivation.features
    assert [features[name] for name in ("glue", "distortion", "glue_distortion")] == [2, 12, 10]


@pytest.mark.parametrize(
    ("example", "reaching"), [(IMPROVEMENTS_3A, ["ab", "abc"]), (IMPROVEMENTS_3B, ["abc"])]
)
def test_figure_3_of_the_improvements_needs_right_boundary_rules(tmp_path, lms, example, reaching):
    source, reference, rules = example
    toy = Toy(tmp_path, rules, lms)
    assert force(toy, source, reference, decoder="cky", max_span=20).reachable
    for types in ("none", "ab", "abc"):
        obstacle = force(toy, source, reference, right_boundary=types).obstacle
        assert obstacle == (None if types in reaching else "reordering")
        # Copied words would swamp the list, and the reference has none.
        decoder = toy.decoder({"unknown": -1000}, right_boundary=types, pop_limit=2000)
        (nbest,) = decoder.translate([source.split()], nbest=10_000)
        assert (reference in nbest.texts) == (types in reaching)


def test_plain_search_derives_figure_2_of_the_improvements(tmp_path, lms):
    source, reference, rules = IMPROVEMENTS_3B
    misplaced = reference.replace("to the economy .", ". to the economy")
    steps = force(Toy(tmp_path, rules, lms), source, misplaced).derivation.steps
    assert [step.span for step in steps] == [
        *((start, 15) for start in (0, 2, 3, 4, 7, 12, 13, 14)),
        (7, 9),
    ]


def test_what_cky_reaches_with_a_gnf_grammar_lr_abc_reaches_too(tmp_path, toys):
    missed = {"none": 0, "ab": 0, "abc": 0}
    for number, mixed in enumerate(toys):
        rules = [rule for rule in mixed.rules if is_in_gnf(rule.target)]
        toy = Toy(tmp_path / str(number), rules, mixed.lms)
        sentences = random_sentences(number, rules, 25, longest=7)
        lists = toy.decoder(decoder="cky").translate(sentences, nbest=40)
        cases = [(w, [t.split()]) for w, n in zip(sentences, lists, strict=True) for t in n.texts]
        for types in missed:
            reaches = toy.decoder(right_boundary=types).force(*zip(*cases, strict=True))
            missed[types] += sum(not reach.reachable for reach in reaches)
    assert missed["none"] > missed["ab"] > missed["abc"] == 0


def test_figure_3_of_lexicalized_reordering(tmp_path, lms):
    rules = parse_rules(
        "f0 f1 f2 f3 f4 1 | under such circumstance 1",
        "f5 1 | , 1",
        "f6 1 f11 | when 1",
        "f7 f8 1 | the right of life 1",
        "f9 f10 | was deprived",
        "f12 1 | , 1",
        "f13 f14 1 | it can only 1",
        "f15 f16 1 f18 | take violence 1",
        "f17 | to",
    )
    source = " ".join(f"f{at}" for at in range(19))
    reference = " ".join(word for rule in rules for word in rule.target if word != 1)
    search = {"right_boundary": "ab", "orientations": "shift-reduce"}
    steps = force(Toy(tmp_path, rules, lms), source, reference, **search).derivation.steps
    assert [step.orientation for step in steps] == list("MMMDMMMMD")

    # The core shows no spans. Those of the oracle, which it equals on random cases, are these.
    phrases = [[int(word[1:]) for word in step.source if word not in (1, 2)] for step in steps]
    ends = [4, 5, 11, 11, 11, 12, 14, 18, 18]
    assert list(shift_reduce(phrases)) == [
        (way, (-1, end)) for way, end in zip("MMMDMMMMD", ends, strict=True)
    ]
