"""Filtered systems in the workflow."""

import csv
import shutil
from contextlib import chdir

import pytest
from support.faults import Faults, scratch_in
from support.projects import configure_aligned, planned_outputs, run

from lrhiero.corpus.config_file import load_experiment
from lrhiero.errors import LrhieroError
from lrhiero.experiment_paths import builds_of, compared_with
from lrhiero.workflow.plan import Plan

FILTERED = {"grammar": {"filtered": True}}


def filtered(base):
    return {"name": f"filtered-{base}", "base": base, **FILTERED}


def test_a_disturbed_run_gives_the_same_results_and_a_new_system_repeats_nothing(tmp_path):
    systems = ["gnf-2-lrm", filtered("gnf-2-lrm"), filtered("gnf-1")]
    configure_aligned(tmp_path, *systems)
    faults = Faults(tmp_path / "faults", disturb="filter")
    run(tmp_path, env=faults.environment)
    faults.check("filter_rules", "pack_filtered", "filter_reordering", "tune")
    assert not scratch_in(tmp_path)
    with (tmp_path / "reports/toy/results.tsv").open() as file:
        whole, same, _ = csv.DictReader(file, delimiter="\t")
    for column in ("bleu", "dev_bleu", "rules", "covered", "lm_queries", "search_errors"):
        assert same[column] == whole[column] != ""
    results = tmp_path / "results/toy/de-en"
    for name in ("test.out", "coverage.jsonl"):
        files = [results / system / name for system in ("gnf-2-lrm", "filtered-gnf-2-lrm")]
        assert files[0].read_bytes() == files[1].read_bytes()
    (family,) = results.glob("_shared/counts/*filtered*/gaps-*")
    assert family.name == "gaps-1.2"
    assert not list(results.glob("_shared/*/*filtered*/**/*.arrow"))

    shutil.rmtree(family)
    configure_aligned(tmp_path, *systems[:2], filtered("gnf-3"), filtered("gnf-4"))
    planned = planned_outputs(tmp_path)
    assert [path.rpartition("/")[2] for path in planned if "/counts/" in path] == ["gaps-3.4"]
    assert not [path for path in planned if "gnf-2" in path or "/phrases/" in path]
    with chdir(tmp_path):
        plan = Plan(load_experiment(tmp_path / "config.yaml"))
    assert plan.family_folder(plan.runs[1]).name == "gaps-1.2"


def test_a_joint_grammar_is_planned_from_filtered_parts(tmp_path):
    configure_aligned(tmp_path, filtered("joint-syntax"), filtered("hiero"))
    planned = planned_outputs(tmp_path)
    grammars = [path for path in planned if path.endswith("grammar.parquet")]
    assert len(grammars) >= 3 and all("-filtered-" in path for path in grammars)
    assert not [path for path in planned if path.endswith(".arrow")]


@pytest.mark.parametrize("base", ["greedy", "hiero-fisher"])
def test_a_compact_grammar_is_refused(tmp_path, base):
    configure_aligned(tmp_path, filtered(base))
    with pytest.raises(LrhieroError, match="cannot be filtered"):
        load_experiment(tmp_path / "config.yaml")


def test_a_compact_grammar_is_not_set_against_a_part_of_another(tmp_path):
    configure_aligned(tmp_path, "greedy", {"name": "hiero", **FILTERED})
    builds = builds_of(load_experiment(tmp_path / "config.yaml"))
    assert compared_with(builds[0], builds) is None
    assert "filtered" not in builds[0].system.model_dump()["grammar"]
