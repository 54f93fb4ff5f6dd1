from itertools import product

import numpy as np
import pytest

from lrhiero.evaluate.metrics import Score, aggregate
from lrhiero.evaluate.significance import difference_interval, p_value, summarize


def score_of(metric, statistics):
    return Score(metric, float(aggregate(metric, statistics.sum(axis=0))), "", statistics)


def simulate_system(random, difficulty, runs=1, advantage=0.0):
    """BLEU statistics for sentences of 12 words. As in life, a system's runs are much alike."""
    accuracy = np.clip(difficulty + advantage + random.normal(0, 0.1, len(difficulty)), 0, 1)
    ngrams = np.tile([12, 11, 10, 9], (len(difficulty), 1))
    lengths = np.full((len(difficulty), 2), 12)
    scores = []
    for _ in range(runs):
        matches = random.binomial(ngrams, accuracy[:, np.newaxis] ** np.arange(1, 5))
        scores.append(score_of("bleu", np.hstack([lengths, matches, ngrams]).astype(float)))
    return scores


@pytest.mark.parametrize(("runs", "baseline_runs"), [(1, 1), (3, 3), (3, 1)])
def test_equal_systems_raise_about_five_percent_false_alarms(runs, baseline_runs):
    random, trials = np.random.default_rng(0), 1000
    alarms = 0
    for trial in range(trials):
        difficulty = random.uniform(0.4, 0.9, 40)
        systems = (simulate_system(random, difficulty, n) for n in (runs, baseline_runs))
        alarms += p_value(*systems, samples=99, seed=trial) <= 0.05
    assert alarms / trials == pytest.approx(0.05, abs=0.018)


def test_a_better_system_is_found_and_an_identical_one_is_not():
    random = np.random.default_rng(0)
    difficulty = random.uniform(0.4, 0.9, 300)
    better, baseline = (simulate_system(random, difficulty, 2, gain) for gain in (0.05, 0))
    assert p_value(better, baseline, samples=999) == p_value(baseline, better, samples=999) == 0.001
    assert p_value(better, better, samples=999) == 1
    low, high = difference_interval(better, baseline)
    assert 0 < low < summarize(better).mean - summarize(baseline).mean < high
    assert difference_interval(better, better) == (0, 0)


def test_the_p_value_approaches_that_of_all_swaps():
    random = np.random.default_rng(3)
    system, baseline = (simulate_system(random, np.full(8, 0.7), 2, gain) for gain in (0.05, 0))

    def difference(swapped):
        total = 0
        for ours, theirs in zip(system, baseline, strict=True):
            total += score_of("bleu", np.where(swapped, theirs.statistics, ours.statistics)).value
            total -= score_of("bleu", np.where(swapped, ours.statistics, theirs.statistics)).value
        return abs(total)

    differences = np.array(
        [difference(swapped) for swapped in product([[False], [True]], repeat=8)]
    )
    exact = np.mean(differences >= differences[0] - 1e-9)
    assert 0.05 < exact < 0.95
    assert p_value(system, baseline) == pytest.approx(exact, abs=0.015)


def test_the_bootstrap_gives_the_standard_error_of_a_mean():
    edits = np.random.default_rng(0).integers(10, size=400)
    runs = [score_of("ter", np.column_stack([edits + n, np.full(400, 100.0)])) for n in range(3)]
    summary, error = summarize(runs, samples=6000), edits.std() / 20
    assert (summary.mean, summary.run_deviation) == pytest.approx((edits.mean() + 1, 1))
    assert summary.test_deviation == pytest.approx(error, rel=0.03)
    assert summary.high - summary.low == pytest.approx(2 * 1.96 * error, rel=0.05)
    assert summarize(runs[:1]).run_deviation is None


def test_scores_of_different_test_sets_are_refused():
    random = np.random.default_rng(0)
    with pytest.raises(ValueError, match="one test set"):
        p_value(*(simulate_system(random, np.full(size, 0.5)) for size in (5, 6)))
