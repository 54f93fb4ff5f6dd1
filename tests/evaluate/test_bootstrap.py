import numpy as np
import pytest

from lrhiero.evaluate.bootstrap import resampled_totals


def test_the_bootstrap_gives_the_standard_error_of_a_sum():
    edits = np.random.default_rng(0).integers(10, size=400)
    totals = resampled_totals(np.column_stack([edits, np.ones(400)]), samples=6000)
    assert totals.shape == (6000, 2)
    assert set(totals[:, 1]) == {400}
    assert totals[:, 0].mean() == pytest.approx(edits.sum(), abs=3)
    assert totals[:, 0].std() == pytest.approx(20 * edits.std(), rel=0.03)
