"""A damaged config gives an experiment or a message, and never anything else."""

import copy
import json
from contextlib import suppress

import pytest
import yaml
from hypothesis import given
from hypothesis import strategies as st
from support.mutations import damage, edits, fuzzing
from support.texts import write

from lrhiero.corpus.config_file import load_experiment
from lrhiero.errors import LrhieroError
from lrhiero.experiment_paths import builds_of

CONFIG = """name: größe
pairs:
  no-en: &pair
    tokenized: true
    languages: [no, en]
    encoding: latin-1
    train:
      - {source: a, target: {path: a}, alignment: {path: a, first_index: 1}, labels: a}
      - bitext: {url: "file:///b.tsv", columns: [2, 1], sha256: "%s"}
    dev: {source: a, references: [a]}
    extra_tests: {news: a}
    cleaning: {max_ratio: 2.5}
    aligner: {method: hmm}
  other: {<<: *pair, training_size: 1_000}
defaults: {tuning: {seed: [1, 2]}}
systems:
  - hiero-fisher
  - {name: wide, base: gnf-2-lrm, grammar: {gaps: [1, 3]}, search: {pop_limit: 20}}
  - {name: vb, class_lm: null, lm: {order: 3}}
resources: {shards: 2}
""" % ("0" * 64)
ODD_VALUES = [None, True, 0, -1, 10**24, 0.5, "", "~x", "a\0", "\ud800", "x" * 300, "file://["]
ODD_VALUES += ["nan", "inf", "idna", "hiero", [], [[]], [None, 1], {}, {"": {}}, {"name": []}]


@pytest.fixture
def path(tmp_path):
    write(tmp_path / "a", "text")
    return write(tmp_path / "config.yaml", CONFIG)


def load_or_refuse(path):
    with suppress(LrhieroError):
        experiment = load_experiment(path)
        assert json.loads(experiment.model_dump_json())["systems"]
        for build in builds_of(experiment):
            assert ".." not in build.tuned.parts + build.folder.parts


def places_in(value, above=()):
    if isinstance(value, dict | list):
        for key, item in value.items() if isinstance(value, dict) else enumerate(value):
            yield from ((*above, key), *places_in(item, (*above, key)))


def test_the_undamaged_config_is_read(path):
    experiment = load_experiment(path)
    assert (len(experiment.systems), experiment.pairs["other"].languages) == (8, ("no", "en"))


def test_damaged_bytes(path):
    @fuzzing
    @given(edits)
    def load_damaged(changes):
        path.write_bytes(damage(CONFIG.encode(), changes))
        load_or_refuse(path)

    load_damaged()


def test_any_value_in_any_place(path):
    original = yaml.safe_load(CONFIG.replace("[no,", "[nb,"))

    @fuzzing
    @given(st.sampled_from(list(places_in(original))), st.sampled_from(ODD_VALUES))
    def load_changed(place, value):
        data = parent = copy.deepcopy(original)
        for key in place[:-1]:
            parent = parent[key]
        parent[place[-1]] = value
        load_or_refuse(write(path, json.dumps(data)))

    load_changed()


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("name: !!python/object/apply:os.mkdir [made]", "name: should be a valid string"),
        ("name:\xa0x\npairs: {}", "line 1: .* replace the no-break space"),
        ("a: &a [*a]", "an alias holds itself"),
        ("a: " + "[" * 1000, "nested too deeply"),
        (
            "a0: &a0 x\n" + "".join(f"a{n + 1}: &a{n + 1} [{f'*a{n},' * 10}]\n" for n in range(9)),
            "more than 100,000 values",
        ),
    ],
    ids=["tag", "no-break space", "loop", "depth", "expansion"],
)
def test_what_is_refused_outright(path, text, message):
    with pytest.raises(LrhieroError, match=message):
        load_experiment(write(path, text))
