"""Search with neural features, against their definition on every derivation."""

import shutil
import subprocess
import sys

import numpy as np
import pytest
from oracles import search as oracle
from support.models import UNPRUNED, random_sentences, random_weights, score
from support.networks import VOCABULARIES, NeuralToy, random_arrays

from lrhiero import Translator
from lrhiero.decode.decoder import Decoder
from lrhiero.errors import InputError, LrhieroError
from lrhiero.model import neural
from lrhiero.model.manifest import write_manifest
from lrhiero.model.store import Model

TOLERANCE = 1e-3
REVERSE = ("neural_reverse_joint", "neural_reverse_jump")
SEARCHES = [
    {},
    {"right_boundary": "abc", "orientations": "shift-reduce", "future_cost": "rules"},
    {"pruning": "beam", "lazy_cubes": 0.5},
    {"decoder": "phrase", "distortion_limit": 3},
]


@pytest.fixture
def toy(toys, tmp_path):
    return NeuralToy(toys[1], tmp_path, random_arrays(1))


def derive(toy, words, search):
    return {
        text: [values | toy.features(words, *oracle.translation(steps)) for steps, values in found]
        for text, found in toy.toy.derive(words, search).items()
    }


@pytest.mark.parametrize("search", SEARCHES)
@pytest.mark.parametrize(("number", "history", "reach"), [(0, 1, 0), (2, 3, 2)])
def test_search_finds_each_translation_and_the_reverse_models_rank_them_again(
    toys, tmp_path, search, number, history, reach
):
    toy = NeuralToy(toys[number], tmp_path, random_arrays(number, history, reach))
    model = Model.load(toy.assemble(**UNPRUNED | search))
    weights = random_weights(number, model.feature_names)
    in_search = dict(weights)
    for name in REVERSE:
        in_search[name.replace("reverse_", "")] += in_search.pop(name)
    decoder = Decoder(model, weights)
    for words in random_sentences(number, toy.toy.rules, 5, longest=4):
        derived = derive(toy, words, model.search)
        best = {text: max(all, key=lambda v: score(v, in_search)) for text, all in derived.items()}
        (nbest,) = decoder.translate([words], nbest=len(best) + 1)
        assert sorted(nbest.texts) == sorted(best)
        expected = [score(best[text], weights) for text in nbest.texts]
        assert nbest.scores == pytest.approx(sorted(expected, reverse=True), abs=TOLERANCE)
        for text, row in zip(nbest.texts, nbest.features, strict=True):
            values = [best[text].get(name, 0) for name in model.feature_names]
            assert row == pytest.approx(values, abs=TOLERANCE)

        reviewed = sorted(best.values(), key=lambda values: -score(values, in_search))[:100]
        (single,) = decoder.translate([words])
        assert single.scores == pytest.approx([max(score(v, weights) for v in reviewed)], abs=1e-3)


def test_a_forced_translation_with_long_jumps_has_the_defined_values(toy):
    words = tuple("mnopqrstuvwxyz")
    (reach,) = Decoder(Model.load(toy.assemble())).force([words], [[list("zmnopqrstuvwxy")]])
    found = reach.derivation
    expected = toy.features(words, found.words, found.alignment)
    assert {name: found.features[name] for name in expected} == pytest.approx(expected, abs=1e-3)


def test_neither_vector_instructions_nor_threads_nor_earlier_sentences_change_a_bit(
    toy, monkeypatch
):
    folder, sentences = toy.assemble(pop_limit=10), random_sentences(3, toy.toy.rules, 30, 9)

    def results(sentences, threads=1):
        found = Decoder(Model.load(folder), threads=threads).translate(sentences, nbest=5)
        return [(each.texts, each.features.tolist(), each.scores.tolist()) for each in found]

    expected, real = results(sentences), neural.search.Network
    assert results(sentences[::-1], threads=3) == expected[::-1]
    for lanes in (8, 4):
        monkeypatch.setattr(neural.search, "Network", lambda *given, n=lanes: real(*given, n))
        assert results(sentences) == expected


def test_terms_and_prefixes_that_the_network_does_not_know_are_translated(toy):
    folder = toy.assemble()
    assert Translator.load(folder).complete("a b c a", "Q B R").startswith("Q B R")
    term = (1, 3, ("Q", "A", "R"))
    (found,) = Decoder(Model.load(folder)).translate([list("abca")], labels=[[term]])
    assert "Q A R" in found.texts[0]


def test_a_moved_model_translates_without_pytorch(toy, tmp_path):
    expected = Translator.load(toy.assemble()).translate(["a b c"])[0]
    moved = shutil.move(tmp_path / "model", tmp_path / "elsewhere")
    shutil.rmtree(tmp_path / "network")
    program = (
        "import sys; sys.modules['torch'] = None; from lrhiero import Translator;"
        "print(Translator.load(sys.argv[1]).translate(['a b c'])[0])"
    )
    printed = subprocess.check_output([sys.executable, "-c", program, moved], text=True)
    assert printed == expected + "\n"


def test_cky_refuses_the_network(toy):
    with pytest.raises(LrhieroError, match="cky decoder takes no neural"):
        toy.assemble(decoder="cky")


@pytest.mark.parametrize("name", ["matrices.i8", "scales.f32", "vectors.f32", "target.txt"])
@pytest.mark.parametrize("damage", [lambda b: b[:-4], lambda b: bytes([b[0] ^ 1]) + b[1:]])
def test_a_damaged_file_is_refused(toy, name, damage):
    path = toy.assemble() / "neural" / name
    path.write_bytes(damage(path.read_bytes()))
    with pytest.raises(InputError, match=f"{name}.*build the model again"):
        Model.load(path.parents[1])


def not_finite(arrays):
    return arrays | {"left.bias": arrays["left.bias"] * np.nan}


@pytest.mark.parametrize(
    "change",
    [
        not_finite,
        lambda arrays: arrays | {"target": arrays["target"][:-1]},
        lambda arrays: arrays | {"forward.output": arrays["forward.output"].T},
        lambda arrays: {name: array for name, array in arrays.items() if name != "right.state"},
        lambda arrays: random_arrays(1, history=7),
        lambda arrays: random_arrays(1, width=8),
    ],
)
def test_arrays_that_do_not_fit_are_refused_whatever_their_checksums(tmp_path, change):
    neural.write_network(tmp_path / "network", *VOCABULARIES, change(random_arrays(1)))
    with pytest.raises(InputError, match="don't fit together"):
        neural.load_network(tmp_path / "network")


@pytest.mark.parametrize("shapes", [[], [["source", 10**12, 16]], [["source", -1, 16]], [1], None])
def test_a_manifest_with_other_shapes_is_refused(toy, tmp_path, shapes):
    write_manifest(tmp_path / "network", neural.KIND, {"arrays": shapes})
    with pytest.raises(InputError, match="don't fit together"):
        neural.load_network(tmp_path / "network")


def test_a_stored_weight_is_within_a_step_of_its_row(toy):
    for name, array in random_arrays(1).items():
        step = abs(array).max(axis=1, keepdims=True) / 127 * (len(array) > 1)
        assert (abs(toy.arrays[name] - array) <= 0.501 * step).all()
