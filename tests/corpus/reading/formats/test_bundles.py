from pathlib import Path

import pytest
from support.containers import excel, zipped
from support.downloads import write_archive
from support.reading import read_pairs
from support.sentences import ENGLISH, FRENCH, GERMAN, KEYS, PAIRS, catalog, save, table

from lrhiero.corpus.reading import archives
from lrhiero.errors import InputError

DE, EN, FR = ("\n".join(lines) for lines in (GERMAN, ENGLISH, FRENCH))


@pytest.mark.parametrize("name", ["a.zip", "a.tgz"])
@pytest.mark.parametrize(
    "members",
    [
        {
            "B.de-en.de": DE,
            "B.de-en.en": EN,
            "B.de-en.ids": "1",
            "B.de-en.xml": "<a/>",
            "README": "",
        },
        {"../deu/b.txt": DE, "../eng/b.txt": EN, "../fra/b.txt": FR},
        {"/src.txt": DE, "/tgt.txt": EN},
        {"1.tsv": table(*PAIRS[:2]), "2.tsv": table(*PAIRS[2:])},
        {
            "de/LC_MESSAGES/a.po": catalog(ENGLISH, GERMAN),
            "fr/LC_MESSAGES/a.po": catalog(ENGLISH, FRENCH),
        },
        {"de.po": catalog(KEYS, GERMAN), "en.po": catalog(KEYS, ENGLISH)},
    ],
    ids=lambda members: next(iter(members)),
)
def test_an_archive_is_read_as_a_whole_and_nothing_is_written(tmp_path, monkeypatch, name, members):
    (tmp_path / "in").mkdir()
    monkeypatch.chdir(tmp_path / "in")
    assert read_pairs(write_archive(Path(name), members)) == PAIRS
    assert [path.name for path in tmp_path.rglob("*")] == ["in", name]


def test_members_that_are_longer_than_what_is_kept_of_them(tmp_path, monkeypatch):
    monkeypatch.setattr(archives, "_HEAD_BYTES", 50)
    assert read_pairs(write_archive(tmp_path / "a.tar.xz", {"b.de": DE, "b.en": EN})) == PAIRS


def test_a_workbook_in_an_archive(tmp_path):
    assert read_pairs(save(tmp_path / "a.zip", zipped({"b.xlsx": excel(A=PAIRS)}))) == PAIRS


@pytest.mark.parametrize(
    ("members", "message"),
    [
        ({"b.fr": FR, "b.en": EN}, r"2 files \(b.en, b.fr\), whose names show no corpus in de and"),
        ({"train.tsv": "a\tb", "test.tsv": "a\tb"}, "dev or test sets among them.*lrhiero init"),
        ({"b.de": DE, "b.en": "a"}, r"a\.zip/b\.de has 6, .*a\.zip/b\.en has 1"),
        ({"README": "a"}, "holds no files of text"),
    ],
)
def test_an_unclear_archive_is_refused(tmp_path, members, message):
    with pytest.raises(InputError, match=message):
        read_pairs(save(tmp_path / "a.zip", zipped(members)))
