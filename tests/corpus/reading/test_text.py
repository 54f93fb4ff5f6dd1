import bz2
import gzip
import io
import lzma
import os
import unicodedata

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support.containers import zipped, zstd

from lrhiero.corpus.reading.text import MAX_LINE_LENGTH, decode_lines, read_lines, split_words
from lrhiero.errors import InputError

LINES = ["Příliš žluťoučký kůň", "", "größer 中文"]
TEXT = "\n".join(LINES) + "\n"


def read(content, encoding=None):
    return list(decode_lines(io.BytesIO(content), "file", encoding))


class Trickle(io.BytesIO):
    """Gives a few bytes at a time, as a pipe may."""

    def read1(self, size=-1):
        return self.read(5)


SAVED_AS = {
    "clean": TEXT.encode(),
    "BOM": TEXT.encode("utf-8-sig"),
    "joined files with BOMs": b"".join(f"{line}\n".encode("utf-8-sig") for line in LINES),
    "UTF-16": TEXT.encode("utf-16"),
    "UTF-16 big-endian": ("\ufeff" + TEXT).encode("utf-16-be"),
    "UTF-16 without BOM": TEXT.encode("utf-16-le"),
    "UTF-32": TEXT.encode("utf-32"),
    "CRLF": TEXT.replace("\n", "\r\n").encode(),
    "CR": TEXT.replace("\n", "\r").encode(),
    "no final newline": TEXT[:-1].encode(),
    "decomposed": unicodedata.normalize("NFD", TEXT).encode(),
    "gzip": gzip.compress(TEXT.encode()),
    "bzip2": bz2.compress(TEXT.encode()),
    "zstd in two frames": zstd(TEXT.encode()[:9]) + zstd(TEXT.encode()[9:]),
    "alone in a zip": zipped(
        {"README": "no", "__MACOSX/._a": "no", "a.gz": gzip.compress(TEXT.encode())}
    ),
    "xz of UTF-16": lzma.compress(TEXT.encode("utf-16")),
}


@pytest.mark.parametrize("form", SAVED_AS)
def test_every_way_of_saving_gives_the_same_lines(tmp_path, form):
    path = tmp_path / 'a "file" with späces'
    path.write_bytes(SAVED_AS[form])
    assert list(read_lines(path)) == LINES


@pytest.mark.parametrize("inner", ["\r", "\u2028", "\x85", "\f", "\v", "\x1c"])
def test_only_a_line_feed_ends_a_line(inner):
    assert read(f"a{inner}b\nc\n".encode()) == [f"a{inner}b", "c"]


def test_all_white_space_separates_words():
    assert split_words(" a\u00a0b\tc  d\u2028e\rf ") == list("abcdef")


@pytest.mark.parametrize(
    ("word", "encoding"), [("größer", "latin-1"), ("žluťoučký", "windows-1250"), ("中文", "gbk")]
)
def test_legacy_encodings_need_the_setting(word, encoding):
    content = ("plain\n" * 20_000 + word).encode(encoding)
    assert read(content, encoding)[-1] == word
    with pytest.raises(InputError, match=r"file, line 20001: .*`encoding` setting"):
        read(content)


def test_utf8_is_not_garbled_by_a_setting_for_other_files(caplog):
    assert read(TEXT.encode(), "latin-1") == LINES
    assert "is UTF-8" in caplog.text


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (gzip.compress(TEXT.encode(), mtime=0)[:-12], "cut short"),
        (bz2.compress(TEXT.encode())[:-12], "cut short"),
        (lzma.compress(TEXT.encode())[:-12], "cut short"),
        (zstd(TEXT.encode())[:-5], "cut short"),
        (b"PK\x03\x04", "zip archive"),
        (b"a long enough first line\nand a \0 in the second\n", "line 2: a NUL"),
        (b"ok\n" + b"x" * (MAX_LINE_LENGTH + 1) + b"\n", "line 2: the line has over"),
        (gzip.compress(b"x" * 20 * MAX_LINE_LENGTH, 1, mtime=0), "line 1: the line has over"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_unreadable_files_are_refused(tmp_path, content, cause):
    (tmp_path / "file").write_bytes(content)
    with pytest.raises(InputError, match=cause):
        list(read_lines(tmp_path / "file"))


def test_missing_files_and_folders_are_refused(tmp_path):
    with pytest.raises(InputError, match="missing: no such file"):
        list(read_lines(tmp_path / "missing"))
    with pytest.raises(InputError, match="Is a directory"):
        list(read_lines(tmp_path))


def test_a_long_file_with_only_carriage_returns_is_not_one_long_line():
    assert read(b"123456789\r" * 150_000) == ["123456789"] * 150_000


def test_a_line_is_given_before_the_next_has_arrived():
    reading, writing = os.pipe()
    with os.fdopen(reading, "rb") as pipe:
        os.write(writing, b"a\n")
        assert next(decode_lines(pipe, "pipe")) == "a"
    os.close(writing)


@settings(derandomize=True, max_examples=60, deadline=None)
@given(
    st.lists(st.text("ae \té\u0301中😀\u2028\x85\f\u0a0d")),
    st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-32"]),
    st.sampled_from(["\n", "\r\n", "\r"]),
)
def test_lines_survive_any_encoding_and_chunking(lines, encoding, end):
    content = "".join(line + end for line in lines).encode(encoding)
    expected = [unicodedata.normalize("NFC", line) for line in lines]
    assert list(decode_lines(Trickle(content), "pipe")) == expected
