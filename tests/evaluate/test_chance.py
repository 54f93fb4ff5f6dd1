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


def outputs(random, difficulty, count, luck):
    """BLEU statistics under `count` weights. `luck` is the deviation of their true quality."""
    accuracy = difficulty[:, np.newaxis] + random.normal(0, luck, count)
    accuracy = accuracy + random.normal(0, 0.08, accuracy.shape)
    matches = NGRAMS * accuracy.clip(0, 1)[..., np.newaxis] ** np.arange(1, 5)
    lengths = np.full((*accuracy.shape, 2), 12)
    return np.concatenate([lengths, matches, np.broadcast_to(NGRAMS, matches.shape)], axis=-1)


def experiments(count, luck, runs=1, trials=20, gain=0.0):
    """The difference between two systems in each experiment, with its chance."""
    random = np.random.default_rng(1)
    for _ in range(count):
        difficulty, systems = random.uniform(0.4, 0.8, SENTENCES), []
        for name, own in (("a", difficulty + gain), ("b", difficulty)):
            tried = outputs(random, own, trials, luck) if trials else None
            models = [(name, run) for run in range(runs)]
            systems.append(estimate(BLEU, outputs(random, own, runs, luck), models, tried))
        yield systems[0].value - systems[1].value, chance_between(*systems)


def share_significant(*arguments, **options):
    found = experiments(*arguments, **options)
    return np.mean([each.p_value(difference) < 0.05 for difference, each in found])


@pytest.mark.parametrize(
    ("luck", "runs", "trials"), [(0, 1, 20), (0.015, 1, 20), (0.015, 3, 20), (0.015, 3, 0)]
)
def test_systems_that_differ_only_in_their_seed_raise_few_false_alarms(luck, runs, trials):
    # The lower bound fails if the sentences' share is counted twice.
    assert 0.02 <= share_significant(500, luck, runs, trials) <= 0.07


def test_one_run_without_trials_raises_many_and_says_so():
    assert share_significant(200, 0.015, trials=0) > 0.2
    ((_, found),) = experiments(1, 0.015, trials=0)
    assert not found.covers_tuning


def test_a_detectable_difference_is_found_four_times_in_five():
    unit = list(experiments(100, 0.01, gain=0.05))
    bleu_for_gain = np.mean([difference for difference, _ in unit]) / 0.05
    detectable = np.mean([each.detectable(0.05) for _, each in unit])
    power = share_significant(300, 0.01, gain=detectable / bleu_for_gain)
    assert power == pytest.approx(0.8, abs=0.07)


def test_more_runs_narrow_the_interval():
    one, three = (
        np.mean([each.margin(0.05) for _, each in experiments(30, 0.015, runs)]) for runs in (1, 3)
    )
    assert three / one == pytest.approx(3**-0.5, abs=0.08)


def test_the_luck_of_a_shared_model_cancels():
    random = np.random.default_rng(1)
    difficulty = random.uniform(0.4, 0.8, SENTENCES)
    tried = outputs(random, difficulty, 20, 0.03)

    def system(*models):
        return estimate(BLEU, outputs(random, difficulty, len(models), 0), models, tried)

    narrow, wide, other, both = system("a"), system("a"), system("b"), system("a", "b")
    of_one = narrow.tuning.value
    assert chance_of(narrow).tuning.value == of_one > 0
    assert chance_between(narrow, wide).tuning.value == 0
    assert chance_between(narrow, other).tuning.value == pytest.approx(2 * of_one)
    assert chance_between(narrow, both).tuning.value == pytest.approx(
        (of_one + both.tuning.value) / 4
    )


def test_a_few_sentences_that_differ_prove_nothing(monkeypatch):
    monkeypatch.undo()
    same = outputs(np.random.default_rng(1), np.full(SENTENCES, 0.5), 1, 0)
    better = same.copy()
    better[:4, :, 2:6] += 1
    system, other = estimate(BLEU, better, ["a"]), estimate(BLEU, same, ["a"])
    # All four would go one way once in eight times.
    assert chance_between(system, other).p_value(system.value - other.value) > 0.05
    assert chance_between(other, other).p_value(0) == 1
