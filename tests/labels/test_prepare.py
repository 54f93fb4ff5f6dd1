import json

import pytest

from lrhiero.config.corpus import PairSettings
from lrhiero.corpus.preparing.evaluation import prepare_set
from lrhiero.corpus.preparing.training import prepare_training
from lrhiero.corpus.reading.text import read_sentences, write_lines
from lrhiero.labels.check import check_labels
from lrhiero.labels.prepare import label_origin, label_text, parse_files
from lrhiero.labels.spans import read_labels

ANIMALS = ["Hund", "Katze", "Maus", "Igel", "Fuchs", "Dachs", "Reh", "Wolf"]
TREES = [f"(S ({animal.upper()} {animal}) (P !))" for animal in ANIMALS]
CORPUS = {"source": "de", "target": "en", "labels": "trees"}


def pair(directory, trees=TREES, **changes):
    write_lines(directory / "de", (f"{animal}!" for animal in ANIMALS))
    write_lines(directory / "en", ["one", "", "three", "four", "five", "six", "seven", "eight"])
    write_lines(directory / "trees", trees)
    settings = {"languages": ["de", "en"], "train": CORPUS, "dev_size": 2, "test_size": 1}
    return PairSettings.model_validate(settings | changes, context={"directory": directory})


def test_parses_follow_their_sentences_through_cleaning_and_holding_out(tmp_path):
    settings = pair(tmp_path, [*TREES[:-1], "null"])
    prepare_training(settings.training(), tmp_path / "train")
    for name in ("dev", "test"):
        prepare_set(name, None, tmp_path / "train", tmp_path / name)
    counted = []
    for name in ("train", "dev", "test"):
        labels, statistics = tmp_path / "labels", tmp_path / "labels.json"
        files, origin = parse_files(settings, name), label_origin(settings)
        label_text(tmp_path / name, files, origin, labels, statistics)
        sentences = read_sentences(tmp_path / name / "source.txt")
        for (animal, _), spans in zip(sentences, read_labels(labels), strict=True):
            tree = [(0, 1, animal.upper()), (1, 2, "P"), (0, 2, "S")]
            assert spans == ([] if animal == "wolf" else tree)
        counted.append(json.loads(statistics.read_text()))
    assert sum(text["sentences"] for text in counted) == 7
    assert sum(text["without_parse"] for text in counted) == 1


def test_sound_parses_are_described(tmp_path):
    findings = check_labels(pair(tmp_path, ["", *TREES[1:], "", ""]))
    assert findings.problems == []
    assert findings.description == ["labels of train: 7 parses, and 1 sentences without one"]


SET = {"source": "de", "references": "en"}
UNPARSED = {"source": "de", "target": "en"}


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"trees": TREES[:-1]}, "the file has 7 sentences, and the text has 8"),
        ({"trees": [*TREES, TREES[0]]}, "the file has 9 sentences, and the text has 8"),
        ({"trees": TREES[:5] + TREES[6:]}, "line 6: in sentence 6, the parse has 'Reh !' where"),
        ({"dev": SET}, "`train` has `labels`, so `dev` needs them too"),
        ({"train": UNPARSED, "dev": SET | {"labels": "trees"}}, "so `train` needs them too"),
        ({"train": UNPARSED, "languages": ["cs", "en"]}, "for de and en, not for cs"),
        ({"dev": SET, "labelling": {"parser": "unset"}}, "variable LRHIERO_PARSER_UNSET"),
    ],
)
def test_problems_are_found_before_training(tmp_path, changes, message):
    (problem,) = check_labels(pair(tmp_path, **changes)).problems
    assert message in problem


def test_checking_runs_no_parser(tmp_path, monkeypatch):
    monkeypatch.setenv("LRHIERO_PARSER_MINE", f"touch '{tmp_path / 'ran'}'")
    findings = check_labels(pair(tmp_path, train=UNPARSED, labelling={"parser": "mine"}))
    assert findings.description == ["labels of train: from the parser mine"]
    assert not (tmp_path / "ran").exists()
