import numpy as np
import pytest
from scipy.stats import binomtest

from lrhiero.evaluate.chance import Chance, Variance, estimate
from lrhiero.report import effects
from lrhiero.report.effects import Effect, corrected
from lrhiero.report.measures import BLEU, LM_QUERIES, RULES, TIME
from lrhiero.report.wording import sensitivity


def events(gained, lost, **options):
    system = np.array([1.0] * gained + [0.0] * lost + [1.0, 0.0] * 20)
    other = np.array([0.0] * gained + [1.0] * lost + [1.0, 0.0] * 20)
    return effects.of_events(system, other, **options)


def log_total(costs, model="a"):
    return estimate(lambda totals: np.log(totals[..., 0]), costs.reshape(-1, 1, 1), [model])


def excludes_no_change(effect):
    return not effect.low <= effect.is_ratio <= effect.high


@pytest.mark.parametrize(("gained", "lost"), [(5, 0), (6, 0), (3, 12), (7, 7), (700, 600)])
def test_events_take_the_exact_sign_test(gained, lost):
    effect = events(gained, lost)
    assert effect.low <= effect.value == gained - lost <= effect.high
    assert effect.p == pytest.approx(binomtest(gained, gained + lost).pvalue)
    assert events(gained, lost, is_ratio=True).value == pytest.approx((20 + gained) / (20 + lost))


def test_no_event_in_a_sample_does_not_rule_out_a_few():
    effect = events(0, 0)
    assert (effect.value, effect.p) == (0, 1)
    assert -effect.low == effect.high == pytest.approx(-np.log(0.025))


def test_the_interval_of_a_ratio_holds_the_true_one_about_95_times_in_100():
    random, hits = np.random.default_rng(1), 0
    for _ in range(200):
        lengths = random.integers(3, 40, size=100)
        costs = [factor * lengths * random.gamma(8, size=100) for factor in (2, 1)]
        effect = effects.of_estimates(*map(log_total, costs), of_logarithms=True)
        hits += effect.low <= 2 <= effect.high
    assert 180 <= hits <= 197


def test_holms_correction():
    alone = {p: Effect(1, 0, 2, p=p) for p in (0.04, 0.005, 0.011, 0.03, 0.6, None)}
    assert [effect.p for effect in corrected(alone).values()] == pytest.approx(
        [0.09, 0.025, 0.044, 0.09, 0.6, None]
    )


def test_a_corrected_interval_excludes_no_change_exactly_where_there_is_a_star():
    random, stars = np.random.default_rng(1), []
    costs = random.gamma(8, size=(9, 60)) * np.linspace(1, 1.4, 9)[:, np.newaxis]
    pool = [events(*counts) for counts in np.ndindex(25, 12)]
    pool += 20 * [effects.of_estimates(log_total(c), log_total(costs[0]), True) for c in costs]
    for size in (1, 3, 20) * 30:
        alone = dict(enumerate(pool[index] for index in random.integers(len(pool), size=size)))
        for key, effect in corrected(alone).items():
            assert excludes_no_change(effect) == bool(effect.direction)
            assert effect.p >= effect.p_uncorrected == alone[key].p
            stars.append(bool(effect.direction))
    assert 0.1 < np.mean(stars) < 0.9


def test_times_get_no_star_and_their_interval_allows_for_load():
    seconds = np.arange(1.0, 200)
    slightly, much = (
        effects.of_times(log_total(factor * seconds), log_total(seconds, "b"))
        for factor in (1.1, 3)
    )
    assert not excludes_no_change(slightly) and excludes_no_change(much)
    cell = TIME.change_cell(much)
    assert (cell.text, cell.bounds, cell.style) == ("3.00×", None, "")


@pytest.mark.parametrize(
    ("measure", "effect", "shown"),
    [
        (BLEU, Effect(-0.5, -0.9, -0.1, p=0.01), ("−0.50*", "−0.90 to −0.10", "worse")),
        (BLEU, Effect(0.5, -0.002, 1, p=0.051), ("+0.50", "−0.002 to +1.00", "unsure")),
        (LM_QUERIES, Effect(0.5, 0.4, 0.6, True, 0.01), ("0.50×*", "0.40 to 0.60", "better")),
        (RULES, effects.of_sizes(3, 1000), ("0.003×", "", "")),
    ],
)
def test_a_change_is_starred_and_coloured_by_its_test(measure, effect, shown):
    cell = measure.change_cell(effect)
    assert (cell.text, cell.bounds_text, cell.style) == shown


def test_a_small_narrowing_is_given_with_the_digits_that_show_it():
    chance = Chance(Variance(0.005), Variance(0.004), Variance(0.004))
    said = sensitivity([Effect(0.0, -0.2, 0.2, p=1.0, chance=chance)])
    assert said.endswith("would bring a typical 0.32 down to 0.27.")
