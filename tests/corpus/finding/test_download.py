import hashlib

import pytest
from support.downloads import write_archive
from support.formats import BITEXTS
from support.texts import write

from lrhiero.config.builtin import GETTEXT_WHEELS
from lrhiero.config.inputs import File
from lrhiero.corpus.finding.download import fetch
from lrhiero.corpus.reading.builtin import read_gettext_corpus
from lrhiero.errors import InputError


@pytest.fixture(autouse=True)
def in_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def sha256(path):
    return hashlib.sha256(path.read_bytes()).hexdigest()


def test_a_url_is_fetched_once(tmp_path):
    original = write(tmp_path / "train.tsv", "a\tb")
    file = File(url=original.as_uri(), sha256=sha256(original))
    fetch(file)
    original.unlink()
    fetch(file)
    assert file.local.suffix == ".tsv"
    assert file.local.read_text() == "a\tb\n"


def test_a_wrong_or_missing_download_leaves_no_file(tmp_path):
    original = write(tmp_path / "train.tsv", "a\tb")
    file = File(url=original.as_uri(), sha256="0" * 64)
    with pytest.raises(InputError, match=f"has the SHA-256 {sha256(original)}"):
        fetch(file)
    original.unlink()
    with pytest.raises(InputError, match="the download failed"):
        fetch(file)
    assert not list(file.local.parent.iterdir())


def test_a_wheel_is_fetched_by_pip(tmp_path, monkeypatch):
    wheel = write_archive(
        tmp_path / "index" / "texts-1.0-py3-none-any.whl",
        {
            "texts-1.0.dist-info/METADATA": "Metadata-Version: 2.1\nName: texts\nVersion: 1.0\n",
            "texts-1.0.dist-info/WHEEL": "Wheel-Version: 1.0\nTag: py3-none-any\n",
        },
    )
    monkeypatch.setenv("PIP_NO_INDEX", "1")
    monkeypatch.setenv("PIP_FIND_LINKS", str(wheel.parent))
    file = File(wheel="texts==1.0", sha256=sha256(wheel))
    fetch(file)
    assert file.local.read_bytes() == wheel.read_bytes()


def test_the_gettext_corpus_has_distinct_plain_sentences_of_one_language():
    catalog = """msgid "<b>_Save</b> the file. Then quit."
                 msgstr "Datei <b>_speichern</b>. Dann beenden."
                 msgid "OK"
                 msgstr "OK" """
    for wheel in GETTEXT_WHEELS:
        members = {
            "x/de/LC_MESSAGES/a.po": catalog,
            "x/de_AT/LC_MESSAGES/a.po": BITEXTS["catalog.po"],
        }
        write_archive(wheel.file.local, members)
    pairs = [("Datei speichern.", "Save the file."), ("Dann beenden.", "Then quit.")]
    assert list(read_gettext_corpus(("de", "en"))) == pairs
    assert list(read_gettext_corpus(("en", "de"))) == [pair[::-1] for pair in pairs]
    for languages, message in ((("cs", "en"), "no messages in"), (("de", "cs"), "needs `en`")):
        with pytest.raises(InputError, match=message):
            list(read_gettext_corpus(languages))
