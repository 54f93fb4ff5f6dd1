import gzip
import random
import tarfile
import zipfile
from pathlib import Path

import pytest
from pydantic import ValidationError
from support.downloads import sha256, write_archive

from lrhiero.config.corpus import PairSettings
from lrhiero.config.inputs import BitextFile, File
from lrhiero.corpus.checking.pair import check_pair
from lrhiero.corpus.finding.members import is_awaited, unpack
from lrhiero.corpus.reading import archives
from lrhiero.corpus.reading.text import read_lines
from lrhiero.errors import InputError

TEXTS = {"./v7/train.de": "ein Haus\n", "v7/train.en": "a house\n", "README": "Hello\n"}
BOTH = pytest.mark.parametrize("name", ["a.tgz", "a.zip"])


@pytest.fixture(autouse=True)
def in_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def unpacked(archive, member):
    unpack(file := File(path=archive, member=member))
    return file.local.read_text()


def plain_files():
    return {path for path in Path().rglob("*") if not path.is_dir()}


@pytest.mark.parametrize("name", ["a.tgz", "a.tar", "a.tar.bz2", "a.tar.xz", "a.zip"])
def test_one_download_serves_its_members(tmp_path, name):
    archive = write_archive(tmp_path / name, TEXTS)
    origin = {"url": archive.as_uri(), "sha256": sha256(archive.read_bytes())}
    german, english = (File(**origin, member=f"v7/train.{code}") for code in ("de", "en"))
    unpack(german)
    archive.unlink()
    unpack(english)
    assert (german.local.read_text(), english.local.read_text()) == ("ein Haus\n", "a house\n")
    assert german.local.name == "train.de"


@BOTH
@pytest.mark.parametrize("member", ["../../../out", "/out", "..", "a\\b", "ü" * 200, ".origin"])
def test_no_name_leads_out_of_the_members_folder(name, member):
    archive = write_archive(Path(name), {member: "text", "../other": "more"})
    assert unpacked(archive, member) == "text"
    local = File(path=archive, member=member).local
    assert local.resolve().parents[1] == Path("downloads/members").resolve()
    assert plain_files() == {archive, local, local.with_name(".origin")}


def test_links_are_followed_only_within_the_archive(tmp_path):
    (tmp_path / "private").write_text("private")
    members = {"d/soft": (tarfile.SYMTYPE, "../hard"), "text": "text"}
    members |= {"hard": (tarfile.LNKTYPE, "text"), "loop": (tarfile.SYMTYPE, "loop")}
    members |= {"out": (tarfile.SYMTYPE, str(tmp_path / "private")), "pipe": (tarfile.FIFOTYPE, "")}
    archive = write_archive(Path("a.tgz"), members)
    assert unpacked(archive, "d/soft") == "text"
    for member, cause in {"out": "not in it", "loop": "to no file", "pipe": "no member"}.items():
        with pytest.raises(InputError, match=cause):
            unpacked(archive, member)


def test_names_are_found_as_a_mac_writes_them():
    written = "u\u0308ber.txt".encode()
    archive = write_archive(Path("a.zip"), {"x" * len(written): "text"})
    archive.write_bytes(archive.read_bytes().replace(b"x" * len(written), written))
    assert unpacked(archive, "\u00fcber.txt") == "text"


@BOTH
def test_a_wrong_name_gets_the_nearest_from_the_job_and_from_the_check(name):
    archive = write_archive(Path(name), TEXTS)
    message = f"{name}: no member is called 'train.de'; the nearest: 'v7/train.de', 'v7/train.en'"
    with pytest.raises(InputError, match=message):
        unpacked(archive, "train.de")
    sides = {"source": "train.de", "target": "v7/train.en"}
    train = {side: {"path": archive, "member": member} for side, member in sides.items()}
    findings = check_pair(PairSettings(train=train))
    assert [problem[: len(message)] for problem in findings.problems] == [message]
    assert f"not unpacked yet: v7/train.en of {name}" in findings.description
    assert plain_files() == {archive}


def test_a_member_is_awaited_again_if_it_or_its_archive_changes():
    file = File(path=write_archive(Path("a.zip"), TEXTS), member="README")
    for spoil in (
        lambda: write_archive(file.path, {"README": "Bye\n"}),
        lambda: file.local.write_text("damaged"),
    ):
        unpack(file)
        assert not is_awaited(file)
        spoil()
        assert is_awaited(file)


@BOTH
def test_the_limits(name, monkeypatch):
    archive = write_archive(Path(name), {"zeros": "0" * 10**6} | TEXTS)
    monkeypatch.setattr(archives, "ALWAYS_ALLOWED_BYTES", 1000)
    with pytest.raises(InputError, match="more than 200 times its size"):
        unpacked(archive, "README")
    monkeypatch.setattr(archives, "MAX_ENTRIES", 2)
    with pytest.raises(InputError, match="over 2 entries"):
        unpacked(write_archive(archive, TEXTS), "v7/train.de")
    assert plain_files() == {archive}


def test_a_header_of_any_length_is_not_read_into_memory():
    header = tarfile.TarInfo("name")
    header.type, header.size = tarfile.GNUTYPE_LONGNAME, 10**12
    Path("a.tar").write_bytes(header.tobuf(tarfile.GNU_FORMAT))
    with pytest.raises(InputError, match="a header is too long"):
        unpacked("a.tar", "name")


@BOTH
def test_a_damaged_archive_gives_the_right_text_or_an_error(name):
    archive = write_archive(Path(name), TEXTS)
    whole, chance, refused = archive.read_bytes(), random.Random(1), 0
    for at in chance.sample(range(len(whole)), 30):
        flipped = whole[:at] + bytes([whole[at] ^ 1 << chance.randrange(8)]) + whole[at + 1 :]
        for content in (whole[:at], flipped):
            archive.write_bytes(content)
            try:
                assert unpacked(archive, "v7/train.de") == "ein Haus\n"
            except InputError as error:
                assert str(error).startswith(name)
                refused += 1
    assert refused > 30


def test_a_password_is_named_as_the_cause():
    with zipfile.ZipFile("a.zip", "w") as archive:
        archive.writestr("text", "text")
        archive.getinfo("text").flag_bits |= 1
    with pytest.raises(InputError, match="'text' has a password"):
        unpacked("a.zip", "text")


@BOTH
def test_an_archive_needs_a_member_and_a_member_an_archive(name):
    with pytest.raises(InputError, match="the archive's `member`"):
        list(read_lines(write_archive(Path(name), TEXTS)))
    Path(name).write_bytes(gzip.compress(b"text\n"))
    with pytest.raises(InputError, match="no zip or tar archive"):
        unpacked(name, "text")


@pytest.mark.parametrize("keys", [{"size": 5}, {"member": ""}, {"member": "a\0"}])
def test_bad_keys_are_refused(keys):
    with pytest.raises(ValidationError):
        File(path="a.zip", **keys)


def test_a_file_without_a_member_has_no_trace_of_one_in_recipes():
    keys = {"path", "url", "wheel", "sha256", "encoding", "format", "columns"}
    assert set(BitextFile(path="a.tsv").model_dump()) == keys
    member = BitextFile(path="a.zip", member="a.tsv")
    assert BitextFile.model_validate_json(member.model_dump_json()) == member
