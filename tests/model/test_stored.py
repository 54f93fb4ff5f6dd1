import pytest
from support.stored_model import MODEL, SENTENCES, STORED, expected_results, results

from lrhiero import Translator
from lrhiero.model.manifest import FORMAT_VERSION


@pytest.mark.parametrize("version", range(1, FORMAT_VERSION + 1))
def test_a_model_of_each_format_version_translates_as_when_it_was_stored(version):
    model = STORED / f"version-{version}"
    for found, expected in zip(results(model), expected_results(model), strict=True):
        assert found == [pytest.approx(entry, abs=1e-4) for entry in expected]


def test_the_stored_model_reorders_recases_and_uses_its_classes():
    best = Translator.load(MODEL).explain(SENTENCES[0])
    assert best.text == "The cat has seen the cheese."
    assert best.features["class_lm"] < 0
    assert best.features["previous_discontinuous"] < 0
