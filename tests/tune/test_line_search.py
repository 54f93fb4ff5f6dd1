import numpy as np
import pytest
from oracles.line_search import best_bleu, bleu_at

from lrhiero.native._tuning import Lists, bleu, bleu_statistics


def random_lists(random, most_entries):
    def text():
        return " ".join(random.choice(list("abc"), size=random.integers(3, 10)))

    sizes = random.integers(1, most_entries, size=4)
    rows = [bleu_statistics([text() for _ in range(size)], [text()]) for size in sizes]
    return np.cumsum([0, *sizes]), np.concatenate(rows)


def smooth(random, size):
    return random.normal(size=(2, size))


def full_of_ties(random, size):
    """Parallel lines, identical lines, and many lines through one point."""
    return random.integers(-2, 3, size=(2, size))


def all_on_the_envelope(random, size):
    slopes = random.integers(-40, 41, size=size) / 16
    return np.stack([-(slopes**2) / 2, slopes])


@pytest.mark.parametrize("lines", [smooth, full_of_ties, all_on_the_envelope])
@pytest.mark.parametrize(("low", "high"), [(-50, 50), (-0.5, 1), (0, 2), (-3, -1)])
def test_line_search_equals_a_brute_force_sweep(lines, low, high):
    random = np.random.default_rng(1)
    for _ in range(20):
        offsets, statistics = random_lists(random, most_entries=12)
        features = lines(random, offsets[-1]).astype(np.float32)
        lists = Lists(offsets, features, statistics)
        start, end, found = lists.line_search(*features, low, high)
        assert found == pytest.approx(best_bleu(offsets, statistics, *features, low, high))
        assert low <= start < end <= high
        for step in start + (end - start) * np.array([0.013, 0.51, 0.987]):
            assert bleu_at(step, offsets, statistics, *features) == pytest.approx(found)


def test_scores_pick_the_best_entry_of_each_list():
    random = np.random.default_rng(2)
    offsets, statistics = random_lists(random, most_entries=30)
    features = full_of_ties(random, offsets[-1]).astype(np.float32)
    lists = Lists(offsets, features, statistics)
    totals = lists.totals_of_best(lists.scores(np.array([1, 0.5])))
    assert bleu(totals) == pytest.approx(bleu_at(0.5, offsets, statistics, *features))


@pytest.mark.parametrize("offsets", [[0], [0, 0, 2], [1, 2], [0, 3], [0, 2, 1]])
def test_offsets_that_do_not_fit_are_refused(offsets):
    with pytest.raises(ValueError, match=r"offsets|each entry"):
        Lists(np.array(offsets), np.zeros((1, 2), np.float32), np.zeros((2, 10), np.float32))
