import subprocess
import sys

import pytest
from support.texts import lines_of, prepare, write_corpus

from lrhiero.corpus.preparing.compounds import CompoundSplitter
from lrhiero.corpus.preparing.preparation import Preparation
from lrhiero.errors import InputError

PAIRS = [
    ("Der Plan ist neu, sagt der Chef.", "The plan is new, says the boss."),
    ("Ein neuer Plan für die Aktion.", "A new plan, a new action."),
    ("Die Aktion in New York.", "The action in New York."),
    ("Der Aktionsplan für New York.", "The iPhone plan for New York."),
]


def learned(directory, **settings):
    folder = prepare(directory, write_corpus(directory, PAIRS), languages=("de", "en"), **settings)
    return Preparation.load(folder.preparation), folder


@pytest.mark.parametrize(
    ("settings", "expected"),
    [
        ({}, "der aktionsplan für new york ."),
        ({"casing": "truecase"}, "der Aktionsplan für New York ."),
        ({"casing": "keep"}, "Der Aktionsplan für New York ."),
        ({"split_compounds": True}, "der aktion plan für new york ."),
        ({"split_compounds": True, "casing": "truecase"}, "der Aktion Plan für New York ."),
        ({"tokenized": True}, "Der Aktionsplan für New York."),
        ({"tokenized": True, "casing": "lowercase"}, "der aktionsplan für new york."),
    ],
)
def test_new_text_is_prepared_as_the_training_text_was(tmp_path, settings, expected):
    preparation, folder = learned(tmp_path, **settings)
    assert lines_of(folder.source)[-1] == expected
    assert [" ".join(preparation.source(line)) for line, _ in PAIRS] == lines_of(folder.source)
    assert [" ".join(preparation.target(line)) for _, line in PAIRS] == lines_of(folder.target)


@pytest.mark.parametrize("casing", ["lowercase", "truecase", "keep"])
def test_output_is_made_readable(tmp_path, casing):
    preparation, _ = learned(tmp_path, casing=casing)
    line = "The new boss, in New York. A new iPhone."
    assert preparation.restore(preparation.target(line)) == line
    assert preparation.restore([]) == ""


def test_unknown_words_come_out_as_typed(tmp_path):
    preparation, _ = learned(tmp_path)
    for line in ("nan McDonald NULL [X,1] <s> ||| &apos;s", "<unk> NULL"):
        assert preparation.restore(preparation.source(line), original=line) == line


def test_tokenised_text_is_left_alone():
    preparation = Preparation.tokenized()
    assert preparation.restore(preparation.source(" it &apos;s\tOK .")) == "it &apos;s OK ."


@pytest.mark.parametrize(
    ("counts", "parts"),
    [
        ({"aktionsplan": 852, "aktion": 960, "aktions": 5, "plan": 710}, ["aktionsplan"]),
        ({"aktionsplan": 820, "aktion": 960, "aktions": 5, "plan": 710}, ["aktion", "plan"]),
        ({"aktions": 5, "plan": 710}, ["aktions", "plan"]),
        ({"akt": 224, "ion": 100, "plan": 710}, ["aktionsplan"]),
        ({"aktionsplan": 6, "aktion": 4, "plan": 9}, ["aktionsplan"]),
    ],
)
def test_a_compound_is_split_if_the_geometric_mean_of_its_parts_is_higher(counts, parts):
    assert list(CompoundSplitter(counts).split("aktionsplan")) == parts


def test_loading_imports_nothing_slow(tmp_path):
    _, folder = learned(tmp_path)
    script = """if True:
        import pathlib, sys
        from lrhiero.corpus.preparing.preparation import Preparation
        print(Preparation.load(pathlib.Path(sys.argv[1])).source("Dr. X."))
        print({"sacremoses", "numpy", "rjieba", "polib"} & set(sys.modules))"""
    output = subprocess.check_output([sys.executable, "-c", script, folder.preparation], text=True)
    assert output == "['dr.', 'x', '.']\nset()\n"


def test_abbreviations_are_read_without_the_rest_of_sacremoses_which_still_works():
    script = """if True:
        import sys
        from lrhiero.corpus.preparing.abbreviations import nonbreaking_prefixes
        words = nonbreaking_prefixes("de")
        print("bzw" in words, "joblib" in sys.modules)
        from sacremoses import MosesTokenizer
        print(MosesTokenizer("de").NONBREAKING_PREFIXES == words == nonbreaking_prefixes("de"))"""
    assert subprocess.check_output([sys.executable, "-c", script]) == b"True False\nTrue\n"


@pytest.mark.parametrize(
    ("content", "message"),
    [('{"version": 3}', "format version 3"), ('{"version": 1', "damaged"), ("[]", "damaged")],
)
def test_a_damaged_or_later_file_is_refused(tmp_path, content, message):
    (tmp_path / "preparation.json").write_text(content)
    with pytest.raises(InputError, match=message):
        Preparation.load(tmp_path)
