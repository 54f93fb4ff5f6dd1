import numpy as np
import pytest
from scipy.optimize import minimize
from support.reranking import START, Reranker

from lrhiero.config.tuning import TuningSettings
from lrhiero.errors import LrhieroError
from lrhiero.native._tuning import Lists, bleu, bleu_statistics
from lrhiero.tune.mira import mira
from lrhiero.tune.optimize import optimize, require_usable
from lrhiero.tune.pool import Entries
from lrhiero.tune.pro import logistic_regression
from lrhiero.tune.problem import Problem

TASK = Reranker(nbest=40)
ENTRIES = TASK.entries(START)


@pytest.fixture(params=["mert", "mira", "pro"])
def settings(request):
    return TuningSettings(optimizer=request.param)


def test_the_optimiser_finds_the_informative_features_and_keeps_its_promise(settings):
    proposal = optimize(ENTRIES, START, settings, radius=1)
    assert proposal.bleu_before == pytest.approx(TASK.bleu(START))
    assert proposal.bleu == pytest.approx(TASK.bleu(proposal.weights))
    ideal = TASK.bleu(START | {"lm": 1, "errors": -1, "noise": 0, "words": 1})
    assert proposal.bleu > ideal - 5 > proposal.bleu_before + 20


def test_constant_features_keep_their_weight_and_the_norm_stays(settings):
    weights = optimize(ENTRIES, START, settings, radius=1).weights
    assert weights["constant"] == START["constant"]
    assert sum(map(abs, weights.values())) == pytest.approx(sum(map(abs, START.values())))


def test_the_seed_alone_decides_the_result(settings):
    first = optimize(ENTRIES, START, settings, radius=1)
    assert optimize(ENTRIES, START, settings, radius=1, threads=3) == first
    assert optimize(ENTRIES, START, settings.for_run(1), radius=1) != first


def test_signs_that_would_wreck_decoding_are_kept_out(settings):
    misnamed = dict(zip(["unknown", "lm", "noise", "words", "c"], START.values(), strict=True))
    weights = optimize(ENTRIES, misnamed, settings, radius=1).weights
    assert weights["lm"] > 0 >= weights["unknown"]


def test_a_small_radius_keeps_the_weights_near(settings):
    weights = optimize(ENTRIES, START, settings, radius=0.02).weights
    assert weights != START
    assert weights == pytest.approx(START, abs=0.1)


def test_many_weights_cannot_each_use_the_whole_radius(settings):
    informative = ENTRIES.statistics[:, 2:3] / ENTRIES.statistics[:, :1]
    noise = np.random.default_rng(1).normal(0, 0.3, (len(informative), 30))
    features = np.float32(np.hstack([noise[:, :1], informative + noise]))
    start = dict(zip(map(str, range(31)), np.eye(31)[0], strict=True))
    assert 0.05 < optimize(ENTRIES._replace(features=features), start, settings, 0.1).step < 0.25


def test_the_units_of_a_feature_do_not_matter(settings):
    scaled = ENTRIES._replace(features=ENTRIES.features * np.float32([1, 1024, 1, 1, 1]))
    start = START | {"errors": START["errors"] / 1024}
    expected = optimize(ENTRIES, START, settings, radius=1).bleu
    assert optimize(scaled, start, settings, radius=1).bleu == pytest.approx(expected)


def test_lists_of_one_entry_change_nothing(settings):
    assert optimize(Reranker(nbest=1).entries(START), START, settings, radius=1).weights == START


def test_all_zero_weights_are_an_error(settings):
    with pytest.raises(LrhieroError, match="every weight is zero"):
        optimize(Reranker(nbest=1).entries(START), dict.fromkeys(START, 0.0), settings, radius=1)


@pytest.mark.parametrize("weight", [np.nan, np.inf])
def test_non_finite_weights_are_an_error(weight):
    with pytest.raises(LrhieroError, match="weight of glue is not finite"):
        require_usable({"lm": 1.0, "glue": weight})


def test_logistic_regression_reaches_the_optimum():
    examples = np.random.default_rng(0).normal([1, -0.5, 0], size=(200, 3)).T
    best = minimize(lambda w: np.logaddexp(0, -w @ examples).sum() + w @ w / 2, np.zeros(3))
    assert logistic_regression(examples) == pytest.approx(best.x, abs=1e-4)


@pytest.mark.parametrize("max_step", [0.01, 100])
def test_a_mira_update_moves_from_fear_towards_hope(max_step):
    statistics = bleu_statistics(["a b c d e", "a b c d x", "x x x x x"], ["a b c d e"])
    features = np.float32([[1, 0, -1], [0, 1, 0]])
    start, background, limit = np.array([0, 0.5]), np.full(10, 20.0), np.full(2, np.inf)
    gains = [bleu(background + row) / 100 * 25 for row in statistics]
    difference = features[:, 0] - features[:, 2]
    step = min(max_step, (gains[0] - gains[2] - start @ difference) / (difference @ difference))

    lists = Lists(np.array([0, 3]), features, statistics)
    _, weights, after = lists.mira_epoch(
        start, background, np.array([0]), -limit, limit, max_step, decay=0.5
    )
    assert weights == pytest.approx(start + step * difference)
    assert after == pytest.approx(background / 2 + statistics[1])


@pytest.mark.parametrize(("reference_scale", "is_cautious"), [(0.5, False), (2, True)])
def test_mira_takes_short_steps_while_the_output_is_too_short(reference_scale, is_cautious):
    informative = ENTRIES.statistics[:, 2:3] / ENTRIES.statistics[:, :1]
    noise = np.random.default_rng(1).normal(0, 0.3, (len(informative), 30))
    statistics = ENTRIES.statistics * np.float32([1, reference_scale, *[1] * 8])
    entries = Entries(
        ENTRIES.sentence, np.float32(np.hstack([noise[:, :1], informative + noise])), statistics
    )
    problem = Problem(entries, list(map(str, range(31))), np.eye(31)[0], radius=0.1)
    step = mira(problem, np.random.default_rng(1)) - problem.start
    assert (np.abs(step).sum() < 0.16) == is_cautious
