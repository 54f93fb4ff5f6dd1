import gzip
import random

import pytest
from support.containers import parquet, zipped
from support.reading import read_pairs
from support.sentences import save

from lrhiero.corpus.reading.archives import copy_member
from lrhiero.corpus.reading.text import read_lines, read_stream
from lrhiero.errors import InputError

LFS = f"version https://git-lfs.github.com/spec/v1\noid sha256:{'0' * 64}\nsize 9\n"


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (LFS, "Git LFS pointer.*git lfs pull"),
        (LFS.replace("\n", "\r\n").encode("utf-16"), "Git LFS pointer"),
        ("/annex/objects/SHA256E-s9--00ff.gz\n", "git-annex pointer"),
        ("../.git/annex/objects/x/y/MD5E-s9--00ff/MD5E-s9--00ff", "git-annex pointer"),
        ("outs:\n- md5: 00ff\n  size: 9\n  path: train.de\n", "DVC pointer"),
        ("\n<!DOCTYPE html>\n<html><head><title>Sign in</title>", "saved HTML page"),
        (gzip.compress(b"<html>\n<body>Gone</body></html>", mtime=0), "saved HTML page"),
        ('<?xml version="1.0"?>\n<Error><Code>AccessDenied</Code></Error>', "server's error"),
        ('{"error":"Invalid credentials"}', "server's error"),
        ("404: Not Found", "server's error"),
        (b"%PDF-1.7\n%\xe2\xe3", "a PDF document"),
        (b"7z\xbc\xaf\x27\x1c\0\4", "a 7z archive"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1", "an old Excel or Word file"),
        (zipped({"word/document.xml": "<a/>"}), "a Word document"),
        (random.Random(1).randbytes(3000), "a binary file"),
    ],
    ids=lambda value: value if isinstance(value, str) and len(value) < 20 else "",
)
@pytest.mark.parametrize("name", ["a.gz", "a.tmx", "a.parquet"])
def test_what_is_not_text_is_named_and_no_encoding_is_blamed(tmp_path, name, content, cause):
    path = save(tmp_path / name, content)
    for read in (read_pairs, lambda path: list(read_lines(path, "latin-1"))):
        with pytest.raises(InputError, match=cause) as refusal:
            read(path)
        assert "encoding" not in refusal.value.cause


def test_a_pointer_is_refused_as_an_archive_and_as_text_to_translate(tmp_path):
    path = save(tmp_path / "a.zip", LFS)
    with pytest.raises(InputError, match="Git LFS"):
        copy_member(path, "a", tmp_path / "out")
    with path.open("rb") as stream, pytest.raises(InputError, match="Git LFS"):
        list(read_stream(stream, "input", None, print))


def test_a_table_is_no_side(tmp_path):
    with pytest.raises(InputError, match=r"a Parquet file.*name it as a `bitext`"):
        list(read_lines(save(tmp_path / "a", parquet({"de": ["a"]}))))


def test_a_file_that_version_control_has_not_fetched(tmp_path):
    (tmp_path / "a").symlink_to(".git/annex/objects/x")
    save(tmp_path / "b.dvc", "outs:")
    for name, advice in {"a": "git annex get", "b": "dvc pull"}.items():
        with pytest.raises(InputError, match=advice):
            list(read_lines(tmp_path / name))


@pytest.mark.parametrize(
    "text", ["404 Not Found\nis a message", "<html> starts a page", "PAR1 is a gene", "a: b\n" * 99]
)
def test_text_that_only_starts_alike_is_read(tmp_path, text):
    assert list(read_lines(save(tmp_path / "a", text))) == text.splitlines()
