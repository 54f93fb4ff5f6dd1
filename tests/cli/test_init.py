import json
import re
from pathlib import Path

import jsonschema
import pytest
import yaml
from support.formats import BITEXTS
from support.texts import SHARED_DATA, needs_shared_data, toy_pairs, write

from lrhiero.cli.app import main
from lrhiero.config.corpus import files_in
from lrhiero.corpus.config_file import load_experiment


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def init(*arguments):
    assert main(["init", *map(str, arguments)]) == 0
    return load_experiment("config.yaml").pairs


def create(names):
    for name in names.split():
        write(Path(name), "ein Satz")


def names_in(settings):
    return sorted(str(file.local) for file in files_in(settings))


@pytest.mark.parametrize(
    ("name", "train", "dev", "test"),
    [
        ("de-en", "train.de train.en", "dev.de dev.en", "test.de test.en test.refB.en"),
        ("fr-en", "europarl.fr-en.en europarl.fr-en.fr", "valid.en valid.fr", ""),
        ("no-en", "en.txt no.txt", "", ""),
        ("pt-BR-en", "corpus.en.gz corpus.pt-BR.gz", "", ""),
        ("zh_CN-en", "a.en a.zh_CN b.en b.zh_CN", "", "tst.en.0 tst.en.1 tst.zh_CN"),
        ("source-target", "src-train.txt tgt-train.txt", "src-val.txt tgt-val.txt", ""),
        ("de-en", "c.align c.de c.en", "", "newstest-deen-ref.en.sgm newstest-deen-src.de.sgm"),
        ("de-en", "train.de train.de.conllu train.en", "dev.de dev.en dev.parsed.de", ""),
    ],
)
def test_names_tell_what_each_file_is(name, train, dev, test):
    create(f"{train} {dev} {test} README.md")
    pair = init()[name]
    assert [" ".join(names_in(part)) for part in (pair.train, pair.dev, pair.test)] == [
        train,
        dev,
        test,
    ]


def test_parses_are_not_taken_for_text(capsys):
    create("c.de c.en c.parsed.de c.parsed.en")
    (corpus,) = init()["de-en"].train
    assert (corpus.source.path.name, corpus.labels.path.name) == ("c.de", "c.parsed.de")
    assert "Not used: c.parsed.en" in capsys.readouterr().out


def test_the_direction_can_be_chosen():
    create("train.de train.en news.de")
    pair = init("--languages", "en-de")["en-de"]
    assert (pair.train[0].source.path.name, names_in(pair.monolingual)) == ("train.en", ["news.de"])


def test_two_files_of_any_name_are_source_and_target():
    create("German.txt English.txt")
    (corpus,) = init("German.txt", "English.txt", "--languages", "de-en")["de-en"].train
    assert (corpus.source.path.name, corpus.target.path.name) == ("German.txt", "English.txt")


@pytest.mark.parametrize(
    ("file", "content", "name"),
    [
        ("memory.tmx", BITEXTS["memory.tmx"], "DE-de-en-GB"),
        ("catalog.po", BITEXTS["catalog.po"], "de-en"),
        ("semicolons.csv", BITEXTS["semicolons.csv"], "de-en"),
        ("titles.tsv", "src\ttgt\na\tb", "source-target"),
        ("corpus.src-tgt", BITEXTS["bars.txt"], "source-target"),
    ],
)
def test_a_bitext_tells_its_languages(file, content, name):
    write(Path(file), content)
    ((found, pair),) = init().items()
    assert (found, pair.train[0].bitext.path.name) == (name, file)


@pytest.mark.parametrize("folder", ["a b", 'it\'s "#1": {x}, [y]', "Čeština 中文", "~old", "no"])
def test_any_path_is_written_so_that_it_is_read_back(folder):
    files = [write(Path(folder, f"train.{language}"), "a") for language in ("de", "en")]
    pair = init(Path(folder), "--name", folder)["de-en"]
    assert names_in(pair) == list(map(str, files))
    assert load_experiment("config.yaml").name == folder


def test_the_config_fits_the_schema_that_it_names_also_with_its_examples_switched_on():
    create("train.de train.en")
    init()
    text = Path("config.yaml").read_text("utf-8")
    schema = json.loads(
        Path(re.match(r"# yaml-language-server: \$schema=(.+)", text)[1]).read_bytes()
    )
    switched_on = re.sub(r"(?m)^( *)# (\w+: )", r"\1\2", text)
    for config in (text, switched_on):
        jsonschema.validate(yaml.safe_load(config), schema)
    experiment = load_experiment(write(Path("on.yaml"), switched_on))
    assert (experiment.pairs["de-en"].casing, len(experiment.systems)) == ("truecase", 4)


def test_tokenised_text_is_recognised():
    for language, lines in zip(("de", "en"), zip(*toy_pairs(20), strict=True), strict=True):
        write(Path(f"train.{language}"), *(f"{line} ." for line in lines))
    assert init()["de-en"].tokenized


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["absent"], "absent: no such file"),
        (["train.de"], "found no text to train on"),
        (["--systems", "gnf2"], "lrhiero: systems: no system is called 'gnf2'; the nearest is"),
        (["--languages", "German"], "takes two codes"),
        (["--encoding", "ansi-ish"], "is no encoding"),
        (["--output", "train.en"], "exists already"),
        (["--output", "."], "this is a folder"),
    ],
)
def test_a_refusal_writes_nothing(capsys, arguments, message):
    create("train.de train.en")
    assert main(["init", *arguments]) == 1
    assert message in capsys.readouterr().err
    assert {path.name: path.read_text() for path in Path().iterdir()} == {
        "train.de": "ein Satz\n",
        "train.en": "ein Satz\n",
    }


@needs_shared_data
def test_a_folder_for_each_pair():
    pairs = init(SHARED_DATA / "news")
    assert {name: len(pair.test.references) for name, pair in pairs.items()} == {
        "cs-en": 1,
        "de-en": 1,
        "zh-en": 2,
    }
    assert not any(pair.tokenized for pair in pairs.values())
