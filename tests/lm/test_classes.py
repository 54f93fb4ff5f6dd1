import random

import pytest
from oracles.arpa import ArpaModel
from oracles.exchange import exchange

from lrhiero.config.base import Resources
from lrhiero.config.lm import ClassLanguageModelSettings
from lrhiero.corpus.reading.text import read_prepared, write_lines
from lrhiero.lm import encoding
from lrhiero.lm.classes import cluster_words, estimate_class_lm


def cluster(folder, sentences, **settings):
    write_lines(folder / "text", map(" ".join, sentences))
    cluster_words([folder / "text"], folder / "classes", ClassLanguageModelSettings(**settings))
    return dict(line.split("\t") for line in read_prepared(folder / "classes"))


@pytest.mark.parametrize("seed", range(8))
def test_exchange_makes_the_moves_of_the_literal_algorithm(tmp_path, monkeypatch, seed):
    monkeypatch.setattr(encoding, "WINDOW", 23)
    rng = random.Random(seed)
    sentences = [rng.choices("aaabbcdefghij", k=rng.randrange(9)) for _ in range(40)]
    expected = {word: f"C{c}" for word, c in exchange(sentences, classes=4, passes=3).items()}
    assert cluster(tmp_path, sentences, classes=4, passes=3) == expected


def test_words_of_one_role_share_a_class(tmp_path):
    roles = [["the", "a", "<s>"], ["cat", "dog", "bird", "|||"], ["runs", "sleeps"]]
    rng = random.Random(0)
    class_of = cluster(tmp_path, [list(map(rng.choice, roles)) for _ in range(200)], classes=3)
    classes_by_role = [sorted({class_of[word] for word in words}) for words in roles]
    assert sorted(classes_by_role) == [["C0"], ["C1"], ["C2"]]


def test_there_may_be_fewer_words_than_classes(tmp_path):
    assert cluster(tmp_path, [["a", "b", "a"]], classes=50) == {"a": "C0", "b": "C1"}


def test_the_class_model_is_over_class_names(tmp_path, caplog):
    write_lines(tmp_path / "text", ["a cat", "the dog", "a stray"])
    write_lines(tmp_path / "classes", ["a\tD", "the\tD", "cat\tN", "dog\tN"])
    arpa, settings = tmp_path / "lm.arpa", ClassLanguageModelSettings(order=2)
    sizes = estimate_class_lm(
        [tmp_path / "text"], tmp_path / "classes", arpa, settings, Resources()
    )
    assert sizes == [5, 5]
    model = ArpaModel(arpa)
    for seen in ("D N", "D <unk>"):
        assert [length for _, length, _ in model.word_scores(seen)] == [2, 2, 2]
    assert [record for record in caplog.records if record.levelname == "WARNING"] == []
