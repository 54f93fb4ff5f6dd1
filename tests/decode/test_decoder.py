import math
from random import Random

import pytest
from support.corpora import Workspace
from support.models import LanguageModels, Toy, parse_rules, random_sentences

from lrhiero.config.base import Resources
from lrhiero.config.search import SearchSettings
from lrhiero.decode.decoder import MAX_FORCED_LENGTH, Decoder
from lrhiero.errors import LrhieroError
from lrhiero.grammar.symbols import parse_side
from lrhiero.model.packing import pack_grammar, pack_reordering
from lrhiero.model.store import Model, assemble_model

RESERVED_LOOKING = [
    *("|", "|||", "[", "]", "[]", "[X]", "[X,1]", "[X,2]", r"\[X,1]", r"\\[X]", "(((", "X", "0-0"),
    *("<b>", "<s>", "</s>", "<unk>", r"\<s>", "<UNK>", "NULL", "nan", "null", "\\", '"'),
    *("&apos;s", "&#124;", "größer", "联合"),
]

every_decoder = pytest.mark.parametrize("decoder", ["lr", "cky", "phrase"])


@pytest.fixture(scope="module")
def simple(tmp_path_factory, lms):
    rules = parse_rules("a | A", "b | B", "c d | C", "a 1 b | E 1", ". | .")
    return Toy(tmp_path_factory.mktemp("simple"), rules, lms)


@pytest.mark.parametrize(
    "settings",
    [
        {"orientations": "shift-reduce", "right_boundary": "abc", "class_lm": True},
        {"decoder": "cky"},
        {"decoder": "phrase", "orientations": "previous-phrase"},
    ],
    ids=["lr", "cky", "phrase"],
)
def test_neither_threads_nor_earlier_sentences_change_a_result(toys, settings):
    toy, random = toys[2], Random(1)
    sentences = [random.choices("aabbcdz", k=random.randint(0, 14)) for _ in range(60)]

    def results(decoder, batch):
        lists = decoder.translate(batch, nbest=5, derivations=True)
        return [(n.texts, n.features.tolist(), n.lm_queries, n.derivation) for n in lists]

    settings = settings | {"pop_limit": 10, "translations_per_source": 2}
    expected = results(toy.decoder(**settings), sentences)
    assert results(toy.decoder(threads=3, **settings), sentences) == expected

    decoder = toy.decoder(**settings)
    for words, result in zip(sentences[::-1], expected[::-1], strict=True):
        assert next(decoder.force([words], [[result[0][-1].split()]])).reachable
        assert results(decoder, [words]) == [result]


@pytest.mark.parametrize(
    ("settings", "queries"),
    [
        # A; then B B </s>.
        ({"decoder": "phrase", "distortion_limit": 0}, 1 + 3),
        # A, and B B; then B B </s> after the one, and A </s> after the other.
        ({"decoder": "lr"}, 1 + 2 + 3 + 2),
        ({"decoder": "lr", "pruning": "beam"}, 1 + 2 + 3 + 2),
        ({"decoder": "phrase"}, 1 + 2 + 3 + 2),
        # A, and B B, out of context; A again after <s>; the first B again after A; </s>.
        ({"decoder": "cky"}, 1 + 2 + 1 + 1 + 1),
    ],
    ids=str,
)
def test_an_lm_query_is_one_word_in_one_context_before_any_cache(tmp_path, settings, queries):
    toy = Toy(tmp_path, parse_rules("a | A", "b | B B"), LanguageModels(tmp_path, 2, ["A B B"]))
    lists = toy.decoder(**settings).translate([["a", "b"]] * 2, nbest=2)
    assert [nbest.lm_queries for nbest in lists] == [queries, queries]


@every_decoder
@pytest.mark.parametrize("toy", range(4))
def test_lm_scores_of_long_translations_equal_the_arpa_files(toys, toy, decoder):
    """The score is what search added up, piece by piece, and the feature is worked out afresh."""
    toy = toys[toy]
    weights = dict.fromkeys(toy.decoder().feature_names, 0) | {"lm": 1}
    sentences = [sum(random_sentences(seed, toy.rules, 6), ()) for seed in range(3)]
    search = toy.decoder(weights, decoder=decoder, pop_limit=30)
    for nbest in search.translate(sentences, nbest=20):
        expected = [math.log(10) * toy.lms.oracle.score(text) for text in nbest.texts]
        assert list(nbest.scores) == pytest.approx(expected, abs=1e-3)
        column = search.feature_names.index("lm")
        assert list(nbest.features[:, column]) == pytest.approx(expected, abs=1e-3)


@every_decoder
def test_blank_lines_stay_blank_and_words_without_a_rule_are_copied(simple, decoder):
    sentences = [[], ["x", "y", "x"], [], ["c"], ["A"]]
    lists = list(simple.decoder(decoder=decoder).translate(sentences, derivations=True))
    assert [nbest.texts for nbest in lists] == [[""], ["x y x"], [""], ["c"], ["A"]]
    assert [nbest.derivation.features["unknown"] for nbest in lists] == [0, 3, 0, 1, 1]
    assert lists[1].derivation.alignment == ((0, 0), (1, 1), (2, 2))


@pytest.mark.parametrize(
    ("decoder", "kind"), [("lr", "gnf"), ("cky", "hiero"), ("phrase", "phrase")]
)
def test_reserved_looking_tokens_are_words_in_every_stage(tmp_path, decoder, kind):
    """Each is translated as the next of them, so that a copy would show."""
    words, targets = RESERVED_LOOKING, RESERVED_LOOKING[1:] + RESERVED_LOOKING[:1]
    links = [(0, 0), (1, 1), (2, 2)]
    corpus = [(["a", f, "b"], ["A", e, "B"], links) for f, e in zip(words, targets, strict=True)]
    workspace = Workspace(tmp_path, corpus)
    lms = LanguageModels(tmp_path, 2, [" ".join(e) for _, e, _ in corpus])
    pack_grammar(workspace.extract(kind=kind), tmp_path / "rules", Resources())
    parts = {"grammar": tmp_path / "rules", "lm": lms.words}
    search = SearchSettings(decoder=decoder)
    if decoder != "cky":
        parts["reordering"] = tmp_path / "orientations"
        pack_reordering(workspace.reorder(kind=kind), parts["reordering"], Resources())
        search = SearchSettings(decoder=decoder, orientations="previous-phrase")
    assemble_model(tmp_path / "model", search=search, **parts)
    translator = Decoder(Model.load(tmp_path / "model"))

    lists = translator.translate([f for f, _, _ in corpus], derivations=True)
    for (source, target, _), nbest in zip(corpus, lists, strict=True):
        assert nbest.texts == [" ".join(target)]
        assert nbest.derivation.alignment == tuple(links)
        assert nbest.derivation.features["lm"] == pytest.approx(lms.features(tuple(target))["lm"])
        assert next(translator.force([source], [[target]])).reachable
        (match,) = translator.rules(source[1:2])
        assert (match.rule.source, match.rule.target) == ((source[1],), (target[1],))
        assert parse_side(str(match.rule).removeprefix("[X] ")) == [
            "|||",
            source[1],
            "|||",
            target[1],
        ]
        if decoder != "cky":
            assert match.rule.log_orientations[0] > math.log(0.9)


@every_decoder
def test_reserved_looking_tokens_are_copied_as_typed(simple, decoder):
    (nbest,) = simple.decoder(decoder=decoder, pop_limit=20).translate([RESERVED_LOOKING])
    assert nbest.texts == [" ".join(RESERVED_LOOKING)]


@every_decoder
@pytest.mark.parametrize(
    ("source", "references", "obstacle"),
    [
        ("a z", ["A z"], None),
        ("a b", ["C", "A B", "B"], None),
        ("", [""], None),
        ("a z", ["A Z"], "unknown word"),
        ("a c", ["A C"], "missing rule"),
        ("a b", ["A B D"], "missing rule"),
        ("a", [""], "missing rule"),
        ("", ["A"], "missing rule"),
        ("a", [], "missing rule"),
        ("a b", ["A B A"], "reordering"),
        ("a b", ["D", "A B A"], "reordering"),
        ("a " * (MAX_FORCED_LENGTH + 1), ["A"], "too long"),
    ],
    ids=lambda value: str(value)[:12],
)
def test_forced_decoding_takes_any_reference_or_names_the_obstacle(
    simple, decoder, source, references, obstacle
):
    (reach,) = simple.decoder(decoder=decoder).force(
        [source.split()], [list(map(str.split, references))]
    )
    assert (reach.reachable, reach.obstacle) == (obstacle is None, obstacle)


def test_the_rules_of_a_phrase_come_longest_first(simple):
    found = [(str(match.rule), match.span) for match in simple.decoder().rules(list("acdb"))]
    assert found == [
        ("[X] ||| a [X,1] b ||| E [X,1]", (0, 4)),
        ("[X] ||| c d ||| C", (1, 3)),
        ("[X] ||| a ||| A", (0, 1)),
        ("[X] ||| b ||| B", (3, 4)),
    ]


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda toy: toy.decoder({"lmm": 1}), "no feature 'lmm'; the nearest is 'lm'"),
        (lambda toy: toy.decoder({"lm": math.nan}), "the weight of 'lm' is nan"),
        (lambda toy: toy.decoder({"lm": 1e30}), "the limit is"),
        (lambda toy: toy.decoder(decoder="cky", class_lm=True), "takes no class language model"),
        (lambda toy: toy.decoder().translate([["a"]], nbest=0), "at least one entry"),
        (lambda toy: toy.decoder().rules(["a"] * 101), "at most 100 words"),
        (
            lambda toy: next(toy.decoder().translate([["a"]], labels=[[(0, 2, "NP")]])),
            "NP spans 0:2",
        ),
        (
            lambda toy: next(toy.decoder().force([["a"]], [[["A"]]], [[(0, 2, "NP")]])),
            "NP spans 0:2",
        ),
        (lambda toy: toy.decoder().rules(["a"], [(0, 2, "NP")]), "NP spans 0:2"),
    ],
)
def test_a_request_that_cannot_be_met_is_refused(simple, call, message):
    with pytest.raises(LrhieroError, match=message):
        call(simple)


def test_the_floor_counts_the_queries_that_reach_kenlm(toys):
    sentences = random_sentences(1, toys[0].rules, 3)
    decoder = toys[0].decoder()
    count, _ = decoder.lm_floor(sentences)
    assert decoder.lm_floor(sentences * 2)[0] < 2 * count  # The cache answers the second time.
    assert 0 < toys[0].decoder(pop_limit=1).lm_floor(sentences)[0] < count
