"""Downloads from a server that fails in each way."""

import logging
import random
import resource
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from types import SimpleNamespace

import pytest
from support.downloads import serving, sha256

from lrhiero.config.inputs import File
from lrhiero.corpus.finding import transfer
from lrhiero.corpus.finding.download import fetch
from lrhiero.errors import InputError

CONTENT = random.Random(1).randbytes(100_000)
CUT = {"cut": 30_000}


@pytest.fixture
def server(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("no_proxy", "*")
    with serving(CONTENT) as server:
        server.pauses = []
        clock = SimpleNamespace(sleep=server.pauses.append, monotonic=time.monotonic)
        monkeypatch.setattr(transfer, "time", clock)
        yield server


def file_on(server, **keys):
    return File(url=f"{server.url}/corpus", sha256=sha256(CONTENT), **keys)


def partial_of(file):
    file.local.parent.mkdir(exist_ok=True)
    return file.local.with_name(f".partial.{file.local.name}")


def assert_fetched(file):
    fetch(file)
    assert file.local.read_bytes() == CONTENT
    assert list(file.local.parent.iterdir()) == [file.local]


@pytest.mark.parametrize(
    ("faults", "starts", "pauses"),
    [
        ([{"status": 503}, {"status": 500}], [0, 0, 0], [1, 2]),
        ([{"status": 429, "headers": {"Retry-After": "20"}}], [0, 0], [20]),
        ([{"status": 503, "headers": {"Retry-After": "99999"}}], [0, 0], [300]),
        ([{"status": 503, "headers": {"Retry-After": "soon"}}], [0, 0], [1]),
        ([{"cut": 10_000}] * 9, list(range(0, 100_000, 10_000)), [1] * 9),
        ([CUT, {"start": 0}], [0, 30_000], [1]),
        ([CUT, {"start": 20_000}], [0, 30_000], [1]),
        ([CUT, {"start": 40_000}], [0, 30_000, 0], [1, 2]),
        ([CUT, {"status": 302, "headers": {"Location": "/moved"}}], [0, 30_000, 30_000], [1]),
    ],
    ids=[
        *("busy", "asks for a pause", "asks for too long", "asks in words", "hangs up often"),
        *("ignores the range", "starts earlier", "starts later", "redirects"),
    ],
)
def test_a_download_outlasts_a_server_that(server, faults, starts, pauses):
    server.faults += faults
    assert_fetched(file_on(server))
    assert (server.starts, server.pauses) == (starts, pauses)


def test_a_stalled_answer_is_given_up_and_resumed(server, monkeypatch):
    monkeypatch.setattr(transfer, "_TIMEOUT_SECONDS", 0.3)
    server.faults.append(CUT | {"stall": True})
    assert_fetched(file_on(server))
    assert server.starts[-1] == 30_000


def test_the_configs_size_shows_that_an_answer_without_a_length_is_cut(server):
    server.faults.append(CUT | {"headers": {"Content-Length": None}})
    assert_fetched(file_on(server, size=len(CONTENT)))
    assert server.starts == [0, 30_000]


def test_attempts_that_get_no_further_end_and_the_next_run_resumes(server):
    server.faults += [CUT | {"start": 0}] * 7
    with pytest.raises(InputError, match=r"download failed: .* goes on from 30\.0 kB"):
        fetch(file_on(server))
    assert server.pauses == [1, 2, 4, 8, 16, 32]
    assert_fetched(file_on(server))
    assert server.starts[-1] == 30_000


@pytest.mark.parametrize("status", [403, 404])
def test_a_lasting_failure_is_not_tried_again(server, status):
    server.faults.append({"status": status})
    with pytest.raises(InputError, match=f"{server.url}/corpus: the download failed: .*{status}"):
        fetch(file_on(server))
    assert (server.starts, list(Path("downloads").iterdir())) == ([0], [])


@pytest.mark.parametrize(
    ("held", "starts"),
    [(b"x" * 500, [500, 0]), (CONTENT + b"x", [100_001, 0]), (CONTENT, [])],
    ids=["of another file", "too long", "whole"],
)
def test_what_an_earlier_run_left_is_trusted_only_by_the_checksum(server, held, starts):
    partial_of(file_on(server)).write_bytes(held)
    assert_fetched(file_on(server))
    assert server.starts == starts


def test_a_file_that_has_changed_is_refused(server):
    partial_of(file_on(server)).write_bytes(CONTENT[:500])
    server.content = b"another" + CONTENT
    with pytest.raises(InputError, match="100,000 bytes, but the server's file has 100,007"):
        fetch(file_on(server, size=len(CONTENT)))
    assert partial_of(file_on(server)).read_bytes() == CONTENT[:500]
    with pytest.raises(InputError, match=f"has the SHA-256 {sha256(server.content)}"):
        fetch(file_on(server))
    server.faults.append({"headers": {"Content-Length": None}})
    with pytest.raises(InputError, match="the server's file has more"):
        fetch(file_on(server, size=len(CONTENT)))
    assert list(Path("downloads").iterdir()) == []


def test_a_killed_download_resumes(server):
    file = file_on(server)
    server.faults.append(CUT | {"stall": True})
    program = "from lrhiero.corpus.finding.download import *\n"
    program += "fetch(File.model_validate_json(sys.argv[1]))"
    with subprocess.Popen([sys.executable, "-c", program, file.model_dump_json()]) as process:
        while not (partial_of(file).exists() and partial_of(file).stat().st_size == 30_000):
            assert process.poll() is None
            time.sleep(0.02)
        process.kill()
    assert not file.local.exists()
    assert_fetched(file)
    assert server.starts == [0, 30_000]


def test_a_disk_that_fills_loses_nothing_that_came(server):
    limits = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (60_000, limits[1]))
    try:
        with pytest.raises(InputError, match=r"downloads: File too large; .* from 60\.0 kB"):
            fetch(file_on(server))
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)
    assert_fetched(file_on(server))
    assert server.starts == [0, 60_000]


def test_a_file_that_cannot_fit_is_refused_at_once(server):
    server.faults.append({"headers": {"Content-Length": 10**17}, "cut": 0})
    with pytest.raises(InputError, match=r"needs 100000\.0 TB, and the disk has"):
        fetch(file_on(server))


def test_runs_side_by_side_fetch_once(server):
    with ThreadPoolExecutor(4) as pool:
        list(pool.map(fetch, [file_on(server)] * 4))
    assert_fetched(file_on(server))
    assert server.starts == [0]


def test_progress_tells_how_much_has_come_and_the_time_left(server, caplog):
    transfer.time.monotonic = iter(range(0, 10**6, 10)).__next__
    server.faults.append({"cut": 1000})
    with caplog.at_level(logging.INFO, "lrhiero"):
        fetch(file_on(server))
    assert "corpus: 1.0 kB of 100.0 kB, 100 bytes/s, 16:30 left" in caplog.messages
