import gzip
import random

import numpy as np
import pytest
from oracles.arpa import ArpaModel
from oracles.kneser_ney import KneserNey
from support.texts import SHARED_DATA, needs_shared_data

from lrhiero.config.base import Resources
from lrhiero.config.lm import LanguageModelSettings
from lrhiero.corpus.reading.text import read_lines, write_lines
from lrhiero.errors import InputError
from lrhiero.lm import encoding, estimation
from lrhiero.lm.estimation import estimate_lm
from lrhiero.lm.vocabulary import escape, unescape
from lrhiero.model.language_model import load_lm

MULTI30K = SHARED_DATA / "multi30k/de-en"


def zipf_lines(count, seed, vocabulary=120):
    rng = random.Random(seed)
    words = [f"w{rank}" for rank in range(vocabulary)]
    weights = [(rank + 1) ** -1.4 for rank in range(vocabulary)]
    return [" ".join(rng.choices(words, weights, k=rng.randrange(9))) for _ in range(count)]


def estimate(folder, *texts, order=3, name="lm.arpa", prune=()):
    paths = [folder / f"text{number}" for number in range(len(texts))]
    for path, lines in zip(paths, texts, strict=True):
        write_lines(path, lines)
    settings = LanguageModelSettings(order=order, prune=prune)
    sizes = estimate_lm(paths, folder / name, settings, Resources())
    return folder / name, sizes


def loaded(arpa):
    """The oracle's reading of a file, which KenLM must take with the same words."""
    model = ArpaModel(arpa)
    words = [ngram[0] for ngram in model.scores if len(ngram) == 1]
    assert sorted(load_lm(arpa).indices(words)) == list(range(len(words)))
    return model


@pytest.mark.parametrize("order", range(1, 7))
@pytest.mark.parametrize("size", [2, 300])
def test_the_file_gives_the_probabilities_of_the_definition(tmp_path, order, size):
    lines = zipf_lines(size, seed=order)
    arpa, sizes = estimate(tmp_path, lines, order=order)
    model, oracle = loaded(arpa), KneserNey([line.split() for line in lines], order)
    assert sum(sizes) == len(oracle.counts) + len(["<s>", "<unk>"])
    for line in lines[:10] + zipf_lines(10, seed=0, vocabulary=200):
        scores = [score for score, *_ in model.word_scores(line)]
        assert scores == pytest.approx(np.log10(oracle.probabilities(line.split())), abs=1e-5)


@pytest.mark.parametrize("prune", [(0, 0, 1), (0, 1), (0, 1, 2, 2, 9), (0, 1000)])
def test_a_pruned_model_backs_off_for_what_it_lacks(tmp_path, prune):
    lines = zipf_lines(300, seed=1, vocabulary=40)
    arpa, sizes = estimate(tmp_path, lines, order=4, prune=prune)
    model, oracle = loaded(arpa), KneserNey([line.split() for line in lines], 4, prune)
    assert set(model.scores) == set(oracle.counts) - oracle.pruned | {("<s>",), ("<unk>",)}
    assert sum(sizes) == len(model.scores) < len(oracle.counts)
    for line in lines[:20]:
        scores = [score for score, *_ in model.word_scores(line)]
        assert scores == pytest.approx(np.log10(oracle.probabilities(line.split())), abs=1e-5)
    for context in [("<s>",), ("w0", "w0"), ("w0", "w1", "w0")]:
        total = sum(10 ** model.query(context, word)[0].score for word in oracle.vocabulary)
        assert total == pytest.approx(1, abs=1e-5)


@pytest.mark.parametrize("prune", [(1,), (0, 2, 1), (0, -1), (0,) * 7])
def test_pruning_must_leave_the_parts_of_each_ngram(prune):
    with pytest.raises(ValueError, match="prune"):
        LanguageModelSettings(prune=prune)


def test_partitions_and_windows_do_not_change_the_file(tmp_path, monkeypatch):
    lines = zipf_lines(300, seed=1)
    whole = estimate(tmp_path, lines, order=5)[0].read_bytes()
    monkeypatch.setattr(estimation, "_BYTES_PER_TOKEN", Resources().memory_mb * 2**20 // 100)
    monkeypatch.setattr(encoding, "WINDOW", 97)
    assert estimate(tmp_path, lines, order=5)[0].read_bytes() == whole


def test_several_texts_are_one_corpus_and_no_scratch_file_stays(tmp_path):
    lines = zipf_lines(50, seed=1)
    whole = estimate(tmp_path, lines)[0].read_bytes()
    assert estimate(tmp_path, lines[:20], [], lines[20:])[0].read_bytes() == whole
    assert not list(tmp_path.glob(".*"))


def test_a_gz_name_gives_a_compressed_file(tmp_path):
    plain, packed = (estimate(tmp_path, ["a b"], name=name)[0] for name in ("lm", "lm.gz"))
    assert gzip.decompress(packed.read_bytes()) == plain.read_bytes()


def test_orders_longer_than_any_sentence_are_empty_and_load(tmp_path):
    arpa, sizes = estimate(tmp_path, ["a"], order=5)
    assert sizes == [4, 2, 1, 0, 0]
    assert loaded(arpa).score("a") > loaded(arpa).score("b")


def test_only_a_small_corpus_warns_of_fallback_discounts(tmp_path, caplog):
    estimate(tmp_path, zipf_lines(2000, seed=1, vocabulary=3000), order=2)
    assert "fallback" not in caplog.text
    estimate(tmp_path, ["a b"], order=2)
    assert "1-grams, 2-grams; using the fallback discounts" in caplog.text


def test_words_that_look_reserved_are_words(tmp_path):
    words = ["<s>", "</s>", "<unk>", "<UNK>", r"\<s>", "\\end\\", "\\2-grams:", "%s", "nan", "ž"]
    arpa, sizes = estimate(tmp_path, [" ".join(words)])
    assert sizes[0] == len(words) + 3
    scores = loaded(arpa).word_scores(" ".join(map(escape, words)))
    assert [length for _, length, _ in scores] == [2] + [3] * len(words)
    assert [unescape(escape(word)) for word in words] == words


@pytest.mark.parametrize("lines", [[], ["", ""]])
def test_a_text_without_words_is_refused(tmp_path, lines):
    with pytest.raises(InputError, match="no words"):
        estimate(tmp_path, lines)


@needs_shared_data
@pytest.mark.parametrize(
    ("lmplz_sizes", "perplexity", "without_unknown"),
    [
        ([10_213, 80_002, 174_840], 37.4270, 33.4834),
        ([10_213, 80_002, 174_840, 244_283, 272_048], 36.1206, 32.2984),
    ],
)
def test_multi30k_gives_the_model_of_lmplz(tmp_path, lmplz_sizes, perplexity, without_unknown):
    arpa, sizes = estimate(tmp_path, read_lines(MULTI30K / "train.en.gz"), order=len(lmplz_sizes))
    assert sizes == lmplz_sizes
    model = loaded(arpa)
    dev = read_lines(MULTI30K / "dev.en.gz")
    scores, _, unknown = np.array([word for line in dev for word in model.word_scores(line)]).T
    assert 10 ** -scores.mean() == pytest.approx(perplexity, rel=1e-5)
    assert 10 ** -scores[unknown == 0].mean() == pytest.approx(without_unknown, rel=1e-5)
