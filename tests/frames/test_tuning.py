import json
import shutil
from dataclasses import asdict
from pathlib import Path

import pytest
from support.frames import kinds
from support.texts import write

from lrhiero import InputError, Translator, read_tuning
from lrhiero.experiment_paths import folder_name
from lrhiero.files import write_json
from lrhiero.tune.history import Iteration

PAIR = Path("results/tiny/de-en")
TWICE = "gnf-2-abc-lrm"
RUNS = [(TWICE, 1), (TWICE, 2), ("hiero", 1), ("phrase-lrm", 1)]


def runs_of(frame):
    return list(dict.fromkeys(zip(frame.system, frame.run, strict=True)))


def change_json(path, change):
    content = json.loads(path.read_text("utf-8"))
    change(content)
    write_json(path, content)


@pytest.mark.parametrize(
    ("path", "runs"),
    [
        *((path, RUNS) for path in (".", "reports/tiny", "results/tiny", PAIR)),
        (PAIR / TWICE, RUNS[:2]),
        (PAIR / TWICE / "model", RUNS[:1]),
        (PAIR / TWICE / "run-2", RUNS[1:2]),
        (PAIR / TWICE / "run-2/model", RUNS[1:2]),
    ],
)
def test_a_folder_gives_the_runs_in_it(project, path, runs):
    assert runs_of(read_tuning(path)) == runs


def test_each_run_has_the_history_that_led_to_its_model(project):
    for (system, run), rows in read_tuning(".").groupby(["system", "run"]):
        model = PAIR / system / (f"run-{run}" if run > 1 else "") / "model"
        best = rows[rows.iteration == rows.best_iteration].iloc[0]
        for prefix in ("weights.", "final_weights."):
            stored = best[best.index.str.startswith(prefix)].dropna()
            assert stored.to_dict() == {
                prefix + name: weight for name, weight in Translator.load(model).weights.items()
            }
        assert (best.seed, best.pair, best.dev_bleu) == (run, "de-en", best.final_dev_bleu)
        assert rows.iteration.tolist() == list(range(1, len(rows) + 1))


def test_of_runs_that_ended_alike_the_one_with_the_systems_search_is_taken(own_project):
    (own,) = PAIR.glob("_shared/tuned/hiero-*")
    for name, search in (("a", {"pop_limit": 10}), ("b", {"queue_diversity": 15})):
        other = shutil.copytree(own, own.with_name(name))
        change_json(other / "model/manifest.json", lambda m, new=search: m["search"].update(new))
        change_json(other / "history.json", lambda history: history.update(seed=99))
    assert set(read_tuning(PAIR / "hiero").seed) == {1}


def test_names_come_back_as_typed(own_project):
    change_json(PAIR / "hiero/model/manifest.json", lambda m: m["provenance"].update(system="007"))
    pair = PAIR.rename(PAIR.with_name(folder_name("=1/2%")))
    assert read_tuning(pair / "hiero").loc[0, ["pair", "system"]].tolist() == ["=1/2%", "007"]


def test_types_hold_for_empty_columns_and_for_fields_of_later_versions(tmp_path):
    iteration = asdict(Iteration(1, {"lm": 1}, 30, 5, 5, 1)) | {"new": {"a": 2}, "list": [1]}
    write_json(tmp_path / "history.json", {"dev_bleu": 30, "flag": True, "iterations": [iteration]})
    frame = read_tuning(tmp_path)
    expected = {"pair": "text", "run": "Int64", "iteration": "Int64", "stopped": "text"}
    expected |= dict.fromkeys(["weights.lm", "next_weights.lm", "promised_bleu"], "float64")
    expected |= {"final_dev_bleu": "float64", "new.a": "Int64", "flag": "boolean"}
    assert expected.items() <= kinds(frame).items()
    assert frame.loc[0, "list"] == [1]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('{\n"iterations": [', "line 3: damaged, or not JSON"),
        ("[1]", "no `iterations`"),
        ('{"iterations": [1]}', "iteration 1 is 1"),
        ('{"iterations": [{"dev_bleu": "high"}]}', "in iteration 1, dev_bleu is 'high'"),
    ],
)
def test_a_damaged_history_is_refused(tmp_path, text, message):
    with pytest.raises(InputError, match=f"history.json.*{message}"):
        read_tuning(write(tmp_path / "history.json", text))


def test_a_model_without_its_history_is_refused(own_project):
    with pytest.raises(InputError, match="moved: has no tuned system"):
        read_tuning(shutil.copytree(PAIR / "hiero/model", "moved"))
    shutil.rmtree(*PAIR.glob("_shared/tuned/hiero-*"))
    with pytest.raises(InputError, match=r"hiero/model: no history.json"):
        read_tuning(PAIR / "hiero")
