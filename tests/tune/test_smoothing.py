import numpy as np
import pytest
from scipy.optimize import approx_fprime
from scipy.special import softmax
from support.reranking import START, Reranker

from lrhiero.config.search import SearchSettings
from lrhiero.config.tuning import TuningSettings
from lrhiero.model.features import default_weights, feature_names
from lrhiero.tune.optimize import optimize
from lrhiero.tune.problem import Problem
from lrhiero.tune.resampling import resampled_weights
from lrhiero.tune.smoothing import SmoothedBleu
from lrhiero.tune.start import starting_weights

NEAR_BEST = START | {"lm": 1.0, "errors": -0.8, "noise": 0.1, "words": 0.9}
ENTRIES = Reranker(sentences=60, nbest=40).entries(START)
PROBLEM = Problem(ENTRIES, list(START), np.array(list(NEAR_BEST.values())), radius=0.2)
TIMES = np.arange(60.0) % 3


def test_expected_statistics_equal_their_definition():
    weights, lists = 5 * PROBLEM.start, np.split(np.arange(2400), 60)
    shares = [softmax(weights @ PROBLEM.features[:, rows]) for rows in lists]
    expected = TIMES @ [p @ PROBLEM.statistics[rows] for p, rows in zip(shares, lists, strict=True)]
    assert PROBLEM.lists.expect(weights, TIMES)[0] == pytest.approx(expected, rel=1e-4)


def test_the_gradient_is_that_of_the_value():
    smoothed = SmoothedBleu(PROBLEM, PROBLEM.start, 8.0, TIMES)
    point = PROBLEM.start + 0.05
    numeric = approx_fprime(point, lambda x: smoothed.logarithm(x)[0], 1e-3)
    assert smoothed.logarithm(point)[1] == pytest.approx(numeric, rel=0.03, abs=2e-3)


def test_a_sharp_softmax_gives_true_bleu():
    value, _ = SmoothedBleu(PROBLEM, PROBLEM.start, 1e5).logarithm(PROBLEM.start)
    assert 100 * np.exp(value) == pytest.approx(PROBLEM.bleu(PROBLEM.start), abs=0.05)


def test_a_part_of_the_region_keeps_every_entry_that_wins_in_it():
    part = PROBLEM.near(PROBLEM.start, 0.05)
    assert len(part.statistics) < len(PROBLEM.statistics) / 4
    corners = np.where(np.random.default_rng(0).random((50, 4)) < 0.5, part.lower, part.upper)
    assert list(map(part.bleu, corners)) == list(map(PROBLEM.bleu, corners))


def test_smoothing_brings_the_seeds_together():
    def spread(smoothing):
        seeds = (TuningSettings(seed=seed, smoothing=smoothing) for seed in range(6))
        found = [optimize(ENTRIES, NEAR_BEST, each, radius=0.15).weights for each in seeds]
        return np.std([list(weights.values()) for weights in found], axis=0).sum()

    assert 0 < spread(True) < spread(False) / 3


def test_resampled_weights_scatter_less_with_more_sentences():
    def scatter(sentences):
        entries = Reranker(sentences=sentences, nbest=40).entries(START)
        tuned = optimize(entries, NEAR_BEST, TuningSettings(), radius=0.3).weights
        samples = resampled_weights(entries, tuned)
        return np.std([list(weights.values()) for weights in samples], axis=0).sum()

    assert 0 < scatter(400) < scatter(25) / 1.5


def test_tuning_starts_from_typical_weights_unless_the_model_has_its_own():
    search = SearchSettings()
    standard = [f"log_{kind}_{way}" for kind in ("p", "lex") for way in ("e_given_f", "f_given_e")]
    untuned = default_weights(feature_names(standard, search, False), search)
    start = starting_weights(untuned, search)
    assert list(start) == list(untuned)
    assert start["glue"] > untuned["glue"]
    own = untuned | {"lm": 0.7}
    direct = default_weights(feature_names(standard[:1], search, False), search)
    assert (starting_weights(own, search), starting_weights(direct, search)) == (own, direct)
