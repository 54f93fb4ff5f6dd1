from pathlib import Path

import pytest
import yaml
from pydantic import TypeAdapter, ValidationError

from lrhiero.config.corpus import Pairs, TrainingSettings, files_in


def pair_of(text, name="de-en"):
    given = {name: yaml.safe_load(text)}
    return TypeAdapter(Pairs).validate_python(given, context={"directory": Path("/data")})[name]


@pytest.mark.parametrize(
    ("name", "languages"),
    [
        ("no-en", ("no", "en")),
        ("pt-BR-en", ("pt-BR", "en")),
        ("en-pt-BR", ("en", "pt-BR")),
        ("zh_CN-en", ("zh_CN", "en")),
        ("de-en-small", ("de", "en")),
        ("captions", ("und", "und")),
    ],
)
def test_languages_come_from_the_name(name, languages):
    assert pair_of("train: a.tsv", name).languages == languages


def test_norwegian_is_not_false():
    assert pair_of("{train: a.tsv, languages: [no, en]}").languages == ("no", "en")


def test_files_are_relative_to_the_config_and_inherit_its_encoding():
    pair = pair_of("""
        encoding: gbk
        train: [a.tsv, {source: /b, target: {path: c, encoding: latin-1}}]
        extra_tests: {news: d.xml}""")
    found = {(str(file.local), file.encoding) for file in files_in(pair)}
    assert found == {
        ("/data/a.tsv", "gbk"),
        ("/b", "gbk"),
        ("/data/c", "latin-1"),
        ("/data/d.xml", "gbk"),
    }


def test_the_settings_of_training_ignore_the_test_set_and_survive_json():
    one, other = (pair_of(f"{{train: a.tsv, test: {name}}}").training() for name in "bc")
    assert one == other == TrainingSettings.model_validate_json(one.model_dump_json())
    assert (one.dev_size, one.test_size) == (500, 0)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("train: {source: a}", "give `source` and `target`"),
        ("train: {source: a, target: b, alignment: c}", "set `tokenized: true`"),
        ("train: 'file:///a.tsv'", "needs its checksum"),
        ("{train: a, dev: {source: b}}", "give `source` and `references`"),
        ("{train: a, encoding: base64}", "is no encoding"),
        ("{train: a, extra_tests: {../up: b}}", "letters, digits"),
        ("{train: a, dev_size: 0}", "must be above 0"),
        ("{train: a, lm: b, monolingual: c}", "only one of them"),
        ("{train: a, cleaning: {max_length: 1000}}", "less than or equal to 200"),
    ],
)
def test_contradictions_are_refused(text, message):
    with pytest.raises(ValidationError, match=message):
        pair_of(text)
