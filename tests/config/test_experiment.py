import json
import re
from pathlib import Path

import jsonschema
import pytest
import yaml

from lrhiero.config.catalog import common_names
from lrhiero.config.experiment import Experiment
from lrhiero.config.schema import schema_text
from lrhiero.corpus.config_file import load_experiment
from lrhiero.errors import LrhieroError
from lrhiero.experiment_paths import builds_of

TOP = Path(__file__).parents[2]
PAIRS = "pairs:\n  de-en: {train: {builtin: gettext}}\n"
CZECH = "  cs-en: {train: {builtin: gettext}}\n"


@pytest.fixture
def load(tmp_path):
    def load(text, pairs=PAIRS):
        (tmp_path / "c.yaml").write_text(pairs + text)
        return load_experiment(tmp_path / "c.yaml")

    return load


@pytest.mark.parametrize(
    ("name", "kind", "gaps", "search"),
    [
        ("gnf-7", "gnf", 7, {"decoder": "lr", "pop_limit": 500, "orientations": "none"}),
        ("gnf-4-lrm", "gnf", 4, {"orientations": "shift-reduce"}),
        ("gnf-2-nvlrm", "gnf", 2, {"orientations": "nguyen-vogel"}),
        ("gnf-3-abc-lrm", "gnf", 3, {"right_boundary": "abc", "orientations": "shift-reduce"}),
        ("lr-beam", "gnf-brute-force", 2, {"pruning": "beam", "pop_limit": 500}),
        ("lr-cp-qd15", "gnf-brute-force", 2, {"pruning": "cube", "queue_diversity": 15}),
        ("lr-ab", "gnf-brute-force", 2, {"right_boundary": "ab"}),
        ("lr-abc", "gnf-brute-force", 2, {"right_boundary": "abc"}),
        ("hiero-1nt-fisher", "hiero", 1, {"decoder": "cky"}),
        ("phrase", "phrase", 0, {"distortion_limit": 6, "orientations": "none"}),
        ("phrase-lrm", "phrase", 0, {"decoder": "phrase", "orientations": "previous-phrase"}),
    ],
)
def test_named_systems(load, name, kind, gaps, search):
    (system,) = load(f"systems: [{name}]").systems
    assert (system.name, system.grammar.kind, system.grammar.gaps) == (name, kind, gaps)
    assert system.search.model_dump(include=set(search)) == search


def test_an_experiment_of_all_common_names_survives_json(load):
    experiment = load(f"systems: {common_names()}")
    assert Experiment.model_validate_json(experiment.model_dump_json()) == experiment


def test_own_settings_win_over_defaults_and_those_over_the_named_system(load):
    first, second = load(
        "defaults: {search: {pop_limit: 7, queue_diversity: 2}}\n"
        "systems: [lr-cp-qd15, {name: mine, base: hiero, search: {pop_limit: 9}}]"
    ).systems
    assert (first.search.pop_limit, first.search.queue_diversity) == (7, 2)
    assert (second.name, second.search.pop_limit, second.search.decoder) == ("mine", 9, "cky")


def test_lists_expand_into_named_systems(load):
    systems = load(
        "systems: [{name: gnf-2, grammar: {gaps: [1, 3]}, training_size: [1_000, null]}]"
    ).systems
    assert [(each.name, each.grammar.gaps, each.training_size) for each in systems] == [
        ("gnf-2+gaps=1+training_size=1000", 1, 1000),
        ("gnf-2+gaps=1+training_size=null", 1, None),
        ("gnf-2+gaps=3+training_size=1000", 3, 1000),
        ("gnf-2+gaps=3+training_size=null", 3, None),
    ]
    assert (systems[0].sweep, systems[0].swept["grammar.gaps"]) == ("gnf-2", 1)


def test_a_system_runs_on_the_pairs_that_it_names_and_is_built_as_any_other(load):
    entry = "{name: gnf-2, %s search: {pop_limit: [5, 9]}}"
    everywhere = builds_of(load(f"{CZECH}systems: [hiero, {entry % ''}]"))
    ragged = builds_of(load(f"{CZECH}systems: [hiero, {entry % 'pairs: [cs-en],'}]"))
    assert [build.pair_name for build in ragged] == ["de-en", "cs-en", "cs-en", "cs-en"]
    assert ragged == [everywhere[0], *everywhere[3:]]


def test_a_list_of_cutoffs_is_no_sweep(load):
    (system,) = load("systems: [{name: hiero-mincount, pruning: {cutoffs: [1, 2]}}]").systems
    assert system.pruning.cutoffs == (1, 2)


def test_words_that_yaml_would_take_for_something_else(load):
    pairs = "pairs:\n  2024-01-01: {languages: [no, pt-BR], train: {builtin: gettext}}\n"
    experiment = load("name: 2024\n", pairs)
    assert experiment.name == "2024"
    assert experiment.pairs["2024-01-01"].languages == ("no", "pt-BR")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("sytems: [hiero]", "line 3: sytems: unknown key; the nearest valid one is `systems`"),
        ("systems:\n- hiero\n- gnf2", "line 5: systems: no system is called 'gnf2'.*'gnf-2'"),
        ("systems:\n- name: hiero\n  search: {pop_limt: 1}", "line 5: .*`pop_limit`"),
        ("systems:\n- name: hiero\n  gaps: 1", "line 5: .*belongs under `grammar`"),
        ("defaults:\n  lm: {order: 9}", "line 4: defaults.lm.order: should be less than"),
        ("systems: [hiero, {name: Hiero, base: gnf-2}]", "two systems are called"),
        ("systems: [hiero-lrm]", "takes neither a reordering model"),
        ("systems: [{name: gnf-2, lm: {order: []}}]", "`lm.order` needs one value"),
        ("baseline: phrase", "line 3: baseline: 'phrase' is not among the systems"),
        ("systems:\n- hiero\n- {name: gnf-2, pairs: [de-em]}", "line 5: .*'de-em'.*is 'de-en'"),
        ("systems:\n- hiero\n- {name: gnf-2, pairs: []}", "line 5: systems.pairs: .*at least 1"),
        ("systems:\n- hiero\n- {name: gnf-2, pairs: {a: b}}", "line 5: .*should be a list"),
        ("defaults: {pairs: [de-en]}", "line 3: defaults.pairs: belongs in a system's own"),
        (f"{CZECH}systems: [{{name: hiero, pairs: de-en}}]", "line 4: .*baseline.*lacks 'cs-en'"),
        ("name: a\nname: b", "line 4: `name` is given twice"),
        ("systems:\n\t- hiero", "line 4: not valid YAML.*indent with spaces"),
        ("name: &a [*a]", "alias holds itself"),
        ("  cs-en:\n    train: nowhere.tsv", "line 4: pairs.cs-en.train: .*nowhere.tsv does not"),
    ],
)
def test_errors_name_the_file_the_line_and_the_cause(load, text, message):
    with pytest.raises(LrhieroError, match=f"c.yaml.*{message}"):
        load(text)


def test_all_problems_are_reported_at_once(load):
    with pytest.raises(LrhieroError) as error:
        load("nme: a\nsystems: [gnf, {name: hiero, lm: {order: 0}}]")
    assert len(str(error.value).splitlines()) == 3


def test_a_config_runs_no_code(load, tmp_path):
    with pytest.raises(LrhieroError, match="name: should be a valid string"):
        load(f"name: !!python/object/apply:os.mkdir [{tmp_path}/made]")
    assert not (tmp_path / "made").exists()


def test_aliases_cannot_multiply_without_bound(load):
    levels = "".join(f"k{n + 1}: &k{n + 1} [{f'*k{n},' * 10}]\n" for n in range(9))
    with pytest.raises(LrhieroError, match="more than 100,000 values"):
        load(f"k0: &k0 x\n{levels}")


def test_the_published_schema_is_current():
    assert (TOP / "config.schema.json").read_text("utf-8") == schema_text(), "run lrhiero schema"


@pytest.mark.parametrize("path", [TOP / "config.yaml", *sorted(TOP.glob("configs/**/*.yaml"))])
def test_the_schema_accepts_the_shipped_configs_but_no_typo(path):
    schema, config = json.loads(schema_text()), yaml.safe_load(path.read_text("utf-8"))
    jsonschema.validate(config, schema)
    config["systems"].append({"name": "gnf-2", "search": {"pop_limit": [1, 2]}})
    jsonschema.validate(config, schema)
    config["systems"][-1]["search"]["poplimit"] = 1
    with pytest.raises(jsonschema.ValidationError):
        jsonschema.validate(config, schema)


def test_the_manual_mentions_every_key():
    schema = json.loads(schema_text())
    parts = schema, *schema["$defs"].values()
    keys = {key for part in parts for key in part.get("properties", ())}
    manual = "".join(path.read_text("utf-8") for path in TOP.glob("docs/*.md"))
    assert {key for key in keys if not re.search(rf"[`. {{]{key}[`:.]", manual)} == set()
