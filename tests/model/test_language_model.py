from random import Random

import numpy as np
import pytest
from oracles.arpa import ArpaModel
from support.models import LanguageModels, Toy, parse_rules

from lrhiero.config.base import Resources
from lrhiero.config.lm import LanguageModelSettings
from lrhiero.corpus.reading.text import write_lines
from lrhiero.errors import InputError
from lrhiero.lm.estimation import estimate_lm
from lrhiero.model.kenlm_binary import is_damaged
from lrhiero.model.language_model import load_lm, pack_lm

WORDS = [f"w{rank}" for rank in range(30)]


def lines(count, seed=1):
    random, weights = Random(seed), [1 / rank for rank in range(1, len(WORDS) + 1)]
    return [" ".join(random.choices(WORDS, weights, k=random.randint(1, 6))) for _ in range(count)]


def trie(folder, text, **settings):
    write_lines(folder / "lines", text)
    estimate_lm(
        [folder / "lines"], folder / "lm.arpa", LanguageModelSettings(**settings), Resources()
    )
    pack_lm(folder / "lm.arpa", folder / "trie", quantized=True)
    return folder / "trie"


def scores(folder, lm, sentences):
    """Words without rules are copied, and a phrase decoder without distortion keeps their order."""
    lms = LanguageModels(folder)
    lms.words = lm
    toy = Toy(folder / "toy", parse_rules("a | A"), lms)
    decoder = toy.decoder(decoder="phrase", distortion_limit=0)
    column = decoder.feature_names.index("lm")
    return [best.features[0, column] for best in decoder.translate(map(str.split, sentences))]


@pytest.mark.parametrize(
    ("size", "settings", "error"),
    [
        (1, {"order": 6}, 1e-4),
        (30, {"order": 1}, 1e-4),
        (30, {"order": 2}, 1e-4),
        (30, {"order": 4, "prune": (0, 1000)}, 1e-4),
        (1500, {"order": 5}, 0.3),
        (1500, {"order": 4, "prune": (0, 0, 1)}, 0.3),
    ],
)
def test_a_quantised_trie_scores_nearly_as_its_arpa_file(tmp_path, size, settings, error):
    lm, sentences = trie(tmp_path, lines(size), **settings), lines(15) + lines(15, 2)
    assert not list(tmp_path.glob(".*"))
    oracle = ArpaModel(tmp_path / "lm.arpa")
    expected = [np.log(10) * oracle.score(line) for line in sentences]
    assert scores(tmp_path, lm, sentences) == pytest.approx(expected, abs=error)


def test_a_trie_is_smaller_and_damage_to_it_is_refused_or_harmless(tmp_path):
    lm, random = trie(tmp_path, lines(1500), order=4), Random(1)
    pack_lm(tmp_path / "lm.arpa", tmp_path / "hashed")
    content, refused = lm.read_bytes(), 0
    assert len(content) < (tmp_path / "hashed").stat().st_size / 3
    for number in range(24):
        at, copy = random.randrange(len(content)), tmp_path / f"damaged-{number}"
        copy.write_bytes(content[:at] + b"\xff" * 16 + content[at + 16 :])
        try:
            load_lm(copy)
        except InputError as error:
            refused += "damaged" in str(error)
        else:
            assert len(scores(tmp_path, copy, lines(50))) == 50
    assert 8 < refused < 24
    for cut in (100, 200, len(content) // 2):
        lm.write_bytes(content[:cut])
        assert is_damaged(lm)
