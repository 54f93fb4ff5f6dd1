import hashlib
import os

import pytest
from support.projects import replace_unnoticeably
from support.texts import write

from lrhiero.workflow import checksums
from lrhiero.workflow.checksums import Checksums


@pytest.fixture
def reads(monkeypatch):
    """The names of the files that are hashed."""
    names, digest = [], hashlib.file_digest
    monkeypatch.setattr(
        hashlib, "file_digest", lambda file, kind: names.append(file.name) or digest(file, kind)
    )
    return names


def at_a_new_start(path):
    known = Checksums(path.parent / "cache.json")
    checksum = known.of(path)
    known.save()
    return checksum


def test_a_file_is_read_again_only_once_it_is_written_to(tmp_path, reads, monkeypatch):
    monkeypatch.setattr(checksums, "_SETTLED_NS", -(10**9))
    corpus = write(tmp_path / os.fsdecode(b"corpus-\xc3\xa4"), "one")
    assert at_a_new_start(corpus) == at_a_new_start(corpus) == hashlib.sha256(b"one\n").hexdigest()
    assert len(reads) == 1
    written = corpus.stat().st_ctime_ns
    while corpus.stat().st_ctime_ns == written:
        replace_unnoticeably(corpus, b"two\n")
    assert at_a_new_start(corpus) == hashlib.sha256(b"two\n").hexdigest()


def test_a_file_that_was_just_written_is_not_trusted_to_stay(tmp_path, reads, monkeypatch):
    monkeypatch.setattr(checksums, "_SETTLED_NS", 10**12)
    corpus = write(tmp_path / "corpus", "one")
    assert at_a_new_start(corpus) == at_a_new_start(corpus)
    assert len(reads) == 2


@pytest.mark.parametrize("cache", ["", '{"a', "[1]", "null", '{"a": 1}', "\xff"])
def test_a_damaged_cache_is_ignored(tmp_path, cache):
    write(tmp_path / "cache.json", cache, encoding="latin-1")
    assert at_a_new_start(write(tmp_path / "corpus")) == hashlib.sha256().hexdigest()


def test_what_is_no_plain_file_is_not_opened(tmp_path):
    os.mkfifo(tmp_path / "pipe")
    (tmp_path / "folder").mkdir()
    (tmp_path / "loop").symlink_to("loop")
    for name in ("pipe", "folder", "loop", "missing"):
        assert at_a_new_start(tmp_path / name) is None
