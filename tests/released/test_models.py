import shutil

import pytest
from released.answers import SYSTEMS, answers
from released.fixtures import PAIR, stored_json
from released.raw_text import raw_answers
from support.texts import lines_of

from lrhiero import Translator
from lrhiero.config.catalog import named_system
from lrhiero.config.system import System
from lrhiero.model.store import revise_model
from lrhiero.workflow.models import finish_model

LEFT_TO_RIGHT = "gnf-2-abc-lrm"


def check_answers(model, experiment, system):
    given = answers(model, lines_of(experiment / "test.de"))
    for found, expected in zip(given, stored_json(f"{system}.json"), strict=True):
        assert found["nbest"] == [pytest.approx(entry, abs=1e-4) for entry in expected["nbest"]]
        assert found["steps"] == expected["steps"]


@pytest.mark.parametrize("system", SYSTEMS)
def test_a_moved_model_gives_the_lists_features_and_derivations_that_it_gave(
    experiment, tmp_path, system
):
    moved = shutil.copytree(experiment / PAIR / system / "model", tmp_path / "moved")
    check_answers(moved, experiment, system)


@pytest.mark.parametrize("system", SYSTEMS)
def test_a_model_that_is_stored_again_answers_the_same(experiment, tmp_path, system):
    revise_model(experiment / PAIR / system / "model", tmp_path / "again", provenance={})
    check_answers(tmp_path / "again", experiment, system)


def test_a_model_of_raw_text_reads_and_writes_it_as_it_did():
    assert raw_answers() == stored_json("raw_text.json")


def test_kept_weights_stay_with_the_search_that_they_were_tuned_for(experiment, tmp_path):
    system = System(name="renamed", base=LEFT_TO_RIGHT, **named_system(LEFT_TO_RIGHT))
    finish_model(experiment / PAIR / LEFT_TO_RIGHT / "model", tmp_path / "finished", system)
    check_answers(tmp_path / "finished", experiment, LEFT_TO_RIGHT)


@pytest.mark.parametrize("run", [*SYSTEMS, f"{LEFT_TO_RIGHT}/run-2"])
def test_a_model_translates_the_test_set_as_in_its_run(experiment, run):
    translator = Translator.load(experiment / PAIR / run / "model", pop_limit=500)
    expected = lines_of(experiment / PAIR / run / "test.out")
    assert translator.translate(lines_of(experiment / "test.de")) == expected


def test_the_answers_depend_on_what_glue_counts_and_on_rules_over_wide_spans(experiment):
    """Else the tests above would pass without the migration of either."""
    stored = stored_json(f"{LEFT_TO_RIGHT}.json")
    for answer in stored:
        kinds = [kind for kind, *_ in answer["steps"]]
        assert answer["nbest"][0]["glue"] == kinds.count("glue") + kinds.count("right-boundary")
    steps = [step for answer in stored for step in answer["steps"]]
    assert sum(kind == "right-boundary" for kind, *_ in steps) >= 3
    assert sum(kind == "rule" and end - start > 10 for kind, start, end, *_ in steps) >= 3
    assert abs(Translator.load(experiment / PAIR / LEFT_TO_RIGHT / "model").weights["glue"]) > 0.01
