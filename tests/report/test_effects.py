import numpy as np
import pytest
from scipy.stats import binomtest

from lrhiero.report import effects
from lrhiero.report.effects import Effect
from lrhiero.report.measures import BLEU, RULES, TIME


@pytest.mark.parametrize(("gained", "lost"), [(5, 0), (6, 0), (3, 12), (7, 7), (700, 600)])
def test_events_take_the_exact_sign_test(gained, lost):
    system = np.array([1.0] * gained + [0.0] * lost + [1.0, 0.0] * 20)
    other = np.array([0.0] * gained + [1.0] * lost + [1.0, 0.0] * 20)
    effect = effects.of_events(system, other)
    assert effect.low <= effect.value == gained - lost <= effect.high
    assert effect.p == pytest.approx(binomtest(gained, gained + lost).pvalue)


def test_equal_systems_do_not_differ():
    same = np.array([1.0, 0.0, 1.0])
    assert effects.of_events(same, same) == Effect(0, 0, 0, p=1)
    assert effects.of_costs(0 * same, 0 * same) == Effect(1, 1, 1, is_ratio=True)


def test_the_interval_of_a_ratio_holds_the_true_one_about_95_times_in_100():
    random, hits = np.random.default_rng(1), 0
    for _ in range(200):
        lengths = random.integers(3, 40, size=100)
        costs = [factor * lengths * random.gamma(8, size=100) for factor in (2, 1)]
        effect = effects.of_costs(*costs)
        hits += effect.low <= 2 <= effect.high
    assert 180 <= hits <= 197


@pytest.mark.parametrize(
    ("measure", "effect", "shown"),
    [
        (BLEU, Effect(-0.5, -0.9, -0.1, p=0.01), ("−0.50*", "−0.90 to −0.10", "worse")),
        (BLEU, Effect(0.5, 0.01, 0.9, p=0.06), ("+0.50", "+0.01 to +0.90", "unsure")),
        (TIME, Effect(0.5, 0.4, 0.6, is_ratio=True), ("0.50×*", "0.40 to 0.60", "better")),
        (RULES, effects.of_sizes(3, 1000), ("0.003×", "", "")),
    ],
)
def test_a_change_is_starred_and_coloured_by_its_test(measure, effect, shown):
    cell = measure.change_cell(effect)
    assert (cell.text, cell.bounds_text, cell.style) == shown
