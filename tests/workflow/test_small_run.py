"""Selected and quantised systems in the workflow."""

import json
import shutil

import pytest
from support.projects import configure_aligned, planned_outputs, run
from support.texts import toy_pairs

from lrhiero import Translator, export_model, read_grammar
from lrhiero.corpus.config_file import load_experiment
from lrhiero.errors import LrhieroError
from lrhiero.experiment_paths import builds_of


def test_lr_small_writes_no_counts_and_its_model_can_be_moved(tmp_path):
    configure_aligned(tmp_path, "lr-small")
    run(tmp_path, "results/toy/de-en/lr-small/model", "--notemp")
    results = tmp_path / "results/toy/de-en"
    assert not [*results.glob("_shared/counts"), *results.glob("_shared/phrases")]
    (statistics,) = results.glob("_shared/grammars/*/statistics.json")
    table = read_grammar(results / "lr-small")
    assert json.loads(statistics.read_text())["rules"] == len(table)
    assert table.query("gaps > 0")["sentences"].min() == 2

    model = shutil.copytree(results / "lr-small/model", tmp_path / "moved")
    shutil.rmtree(tmp_path / "results")
    assert {"grammar/features.u8", "reordering/scores.u8"} <= set(
        json.loads((model / "manifest.json").read_text())["files"]
    )
    assert list(read_grammar(model)["source"]) == list(table["source"])
    translator, new = Translator.load(model, verify=True), toy_pairs(1, 9)[0][0]
    assert translator.explain(new).features["unknown"] == 0
    export_model(model, tmp_path / "exported", format="cdec")


def test_other_systems_can_be_selected_and_quantised(tmp_path):
    systems = [
        {"name": "joint-syntax", "selection": {}},
        {"name": "gnf-1-lrm-mincount", "selection": {"per_source": 5}, "quantized": True},
        {"name": "lr-best", "grammar": {"filtered": True}, "quantized": True},
    ]
    configure_aligned(tmp_path, *systems)
    planned = planned_outputs(tmp_path)
    assert not [path for path in planned if path.endswith(".arrow")]
    quantized = sorted(path.split("/")[2] for path in planned if path.endswith("/quantized"))
    assert quantized == ["grammars", "pruned", "reordering", "reordering"]
    lms = {path.split("/")[3].rstrip("0123456789abcdef") for path in planned if ".kenlm" in path}
    assert lms == {"order-", "order-5-quantiz", "classes-quantized-"}


def test_a_part_is_shared_only_if_its_settings_agree(tmp_path):
    changes = [{}, {"quantized": False}, {"selection": {"max_rules": 9}}, {"lm": {"prune": [0, 5]}}]
    systems = ({"name": f"s{n}", "base": "lr-small", **each} for n, each in enumerate(changes))
    configure_aligned(tmp_path, *systems, "gnf-2-lrm")
    builds = builds_of(load_experiment(tmp_path / "config.yaml"))
    parts = ("grammar", "reordering", "lm", "untuned")
    assert [len({getattr(build, part) for build in builds[:4]}) for part in parts] == [2, 2, 3, 4]
    dumped = builds[4].system.model_dump()
    assert not {"selection", "quantized", "prune"} & {*dumped, *dumped["lm"]}


@pytest.mark.parametrize(
    ("system", "cause"),
    [
        ({"name": "lr-small", "grammar": {"filtered": True}}, "cannot be filtered"),
        ({"name": "greedy", "selection": {}}, "not `selection`"),
        ({"name": "gnf-2", "lm": {"prune": [1, 1]}}, "start at 0 and never fall"),
    ],
)
def test_settings_that_do_not_fit_are_refused(tmp_path, system, cause):
    configure_aligned(tmp_path, system)
    with pytest.raises(LrhieroError, match=cause):
        load_experiment(tmp_path / "config.yaml")
