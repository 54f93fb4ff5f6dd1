import json
import os

import pytest

from lrhiero.files import atomic_directory, atomic_file, link_or_copy, write_json


def contents(directory):
    files = (path for path in directory.rglob("*") if path.is_file())
    return {path.relative_to(directory).as_posix(): path.read_text() for path in files}


def test_a_file_appears_only_when_it_is_whole(tmp_path):
    output = tmp_path / "new folder" / "größe 'x'"
    with atomic_file(output) as partial:
        partial.write_text("whole")
        assert not output.exists()
    assert contents(output.parent) == {output.name: "whole"}


@pytest.mark.parametrize("fault", [KeyboardInterrupt, OSError])
def test_a_failed_write_keeps_the_old_file_and_leaves_nothing(tmp_path, fault):
    (tmp_path / "out").write_text("old")
    with pytest.raises(fault), atomic_file(tmp_path / "out") as partial:
        partial.write_text("half")
        raise fault
    assert contents(tmp_path) == {"out": "old"}


def test_a_directory_is_replaced_as_a_whole_or_not_at_all(tmp_path):
    for name in ("first", "second"):
        with atomic_directory(tmp_path / "out") as directory:
            (directory / name).write_text(name)
    with pytest.raises(KeyboardInterrupt), atomic_directory(tmp_path / "out") as directory:
        (directory / "third").write_text("half")
        raise KeyboardInterrupt
    assert contents(tmp_path) == {"out/second": "second"}
    assert [path.name for path in tmp_path.iterdir()] == ["out"]


def test_a_rerun_clears_what_a_killed_run_left(tmp_path):
    killed = atomic_directory(tmp_path / "out")
    (killed.__enter__() / "stale").write_text("half")
    with atomic_directory(tmp_path / "out") as directory:
        (directory / "fresh").write_text("whole")
    assert contents(tmp_path) == {"out/fresh": "whole"}


def test_links_and_pipes_are_written_through(tmp_path):
    (tmp_path / "link").symlink_to("real")
    write_json(tmp_path / "link", {"word": "größe"})
    assert (tmp_path / "link").is_symlink()
    assert json.loads((tmp_path / "real").read_text("utf-8")) == {"word": "größe"}

    os.mkfifo(tmp_path / "pipe")
    with os.fdopen(os.open(tmp_path / "pipe", os.O_RDONLY | os.O_NONBLOCK)) as reader:
        write_json(tmp_path / "pipe", 7)
        assert reader.read() == "7\n"
    assert (tmp_path / "pipe").is_fifo()


def test_a_file_is_copied_where_it_cannot_be_linked(tmp_path, monkeypatch):
    def refuse(*_):
        raise OSError("Invalid cross-device link")

    (original := tmp_path / "original").write_text("text")
    link_or_copy(original, tmp_path / "linked")
    monkeypatch.setattr(os, "link", refuse)
    link_or_copy(original, tmp_path / "copied")
    assert original.samefile(tmp_path / "linked") and not original.samefile(tmp_path / "copied")
    assert (tmp_path / "copied").read_text() == "text"
