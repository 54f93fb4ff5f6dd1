"""Simulated experiments, in which tuning moves a whole system as well as single sentences."""

from functools import partial

import numpy as np
import pytest
from threadpoolctl import threadpool_limits

from lrhiero.evaluate import chance
from lrhiero.evaluate.chance import chance_between, chance_of, estimate
from lrhiero.evaluate.metrics import aggregate

BLEU = partial(aggregate, "bleu")
SENTENCES = 100
NGRAMS = np.array([12, 11, 10, 9])


@pytest.fixture(autouse=True)
def few_samples(monkeypatch):
    monkeypatch.setattr(chance, "_SAMPLES", 100)
    with threadpool_limits(1):
        yield


def outputs(random, difficulty, luck):
    """BLEU statistics under several weights, each with its `luck` added to its true quality."""
    accuracy = difficulty[:, np.newaxis] + luck
    accuracy = accuracy + random.normal(0, 0.08, accuracy.shape)
    matches = NGRAMS * accuracy.clip(0, 1)[..., np.newaxis] ** np.arange(1, 5)
    lengths = np.full((*accuracy.shape, 2), 12)
    return np.concatenate([lengths, matches, np.broadcast_to(NGRAMS, matches.shape)], axis=-1)


def experiments(count, dev=0.0, seed=0.0, shared=0.0, runs=1, trials=16, gain=0.0):
    """The difference between two systems in each experiment, with its chance.

    `dev` and `seed` are the deviations of a system's own luck, and `shared` of the luck that a dev
    set brings to both.
    """
    random = np.random.default_rng(1)
    for _ in range(count):
        difficulty, systems = random.uniform(0.4, 0.8, SENTENCES), []
        of_both = random.normal(0, shared, 1 + trials)
        for name, own in (("a", difficulty + gain), ("b", difficulty)):
            by_dev_set = of_both + random.normal(0, dev, 1 + trials)
            tuned = outputs(random, own, by_dev_set[0] + random.normal(0, seed, runs))
            tried = outputs(random, own, by_dev_set[1:]) if trials else None
            systems.append(estimate(BLEU, tuned, [(name, run) for run in range(runs)], tried))
        yield systems[0].value - systems[1].value, chance_between(*systems)


def share_significant(count, **options):
    found = experiments(count, **options)
    return np.mean([each.p_value(difference) < 0.05 for difference, each in found])


def mean_margin(**options):
    return np.mean([each.margin(0.05) for _, each in experiments(30, **options)])


@pytest.mark.parametrize(
    "options",
    [
        {},
        {"dev": 0.015, "seed": 0.007},
        {"dev": 0.01, "seed": 0.02, "runs": 3},
        {"seed": 0.015, "runs": 3, "trials": 0},
    ],
    ids=str,
)
def test_equally_good_systems_raise_few_false_alarms(options):
    # The lower bound fails if the sentences' share is counted twice.
    assert 0.02 <= share_significant(400, **options) <= 0.07


def test_one_run_without_trials_raises_many_and_says_so():
    assert share_significant(200, seed=0.015, trials=0) > 0.2
    ((_, found),) = experiments(1, seed=0.015, trials=0)
    assert not found.covers_tuning


def test_a_detectable_difference_is_found_four_times_in_five():
    luck = {"dev": 0.01, "seed": 0.005}
    unit = list(experiments(100, gain=0.05, **luck))
    bleu_for_gain = np.mean([difference for difference, _ in unit]) / 0.05
    detectable = np.mean([each.detectable(0.05) for _, each in unit])
    power = share_significant(250, gain=detectable / bleu_for_gain, **luck)
    assert power == pytest.approx(0.8, abs=0.07)


def test_more_runs_average_out_the_seed_and_not_the_dev_set():
    assert mean_margin(seed=0.02, runs=12) < 0.6 * mean_margin(seed=0.02, runs=3)
    assert mean_margin(dev=0.01, runs=3) < 0.9 * mean_margin(dev=0.01)
    assert mean_margin(dev=0.04, runs=12) > 0.8 * mean_margin(dev=0.04)


def test_luck_that_a_dev_set_brings_to_both_systems_counts_for_little():
    assert mean_margin(shared=0.03, runs=3) < 0.4 * mean_margin(dev=0.03, runs=3)


def test_the_luck_of_a_shared_model_cancels():
    random = np.random.default_rng(1)
    difficulty = random.uniform(0.4, 0.8, SENTENCES)
    tried = outputs(random, difficulty, random.normal(0, 0.03, 16))

    def system(*models):
        return estimate(BLEU, outputs(random, difficulty, np.zeros(len(models))), models, tried)

    narrow, wide, other, both = system("a"), system("a"), system("b"), system("a", "b")
    of_one = narrow.seed.value
    assert chance_of(narrow).seed.value == of_one > 0
    assert chance_between(narrow, wide).tuning_share == 0 < chance_of(narrow).tuning_share
    assert chance_between(narrow, other).seed.value == pytest.approx(2 * of_one)
    assert chance_between(narrow, both).seed.value == pytest.approx((of_one + both.seed.value) / 4)


def test_a_few_sentences_that_differ_prove_nothing(monkeypatch):
    monkeypatch.undo()
    same = outputs(np.random.default_rng(1), np.full(SENTENCES, 0.5), np.zeros(1))
    better = same.copy()
    better[:4, :, 2:6] += 1
    system, other = estimate(BLEU, better, ["a"]), estimate(BLEU, same, ["a"])
    # All four would go one way once in eight times.
    assert chance_between(system, other).p_value(system.value - other.value) > 0.05
    assert chance_between(other, other).p_value(0) == 1


@pytest.mark.parametrize("sentences", [1, 2, 5])
def test_a_few_sentences_prove_nothing(sentences):
    random, difficulty = np.random.default_rng(0), np.full(sentences, 0.6)
    ours, theirs = (
        estimate(BLEU, outputs(random, difficulty, np.array([gain])), [gain]) for gain in (0.2, 0.0)
    )
    assert ours.value > theirs.value + 5
    assert chance_between(ours, theirs).p_value(ours.value - theirs.value) > 0.05
