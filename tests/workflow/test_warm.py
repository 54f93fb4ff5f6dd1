"""Jobs that are forked from the warm process, and jobs that cannot reach it."""

import json
import os
import socket
import subprocess
import sys
import time

import pytest
from support.texts import lines_of, write

from lrhiero.workflow.job import SOCKET_VARIABLE

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="only Linux has it")


@pytest.fixture(scope="module")
def warm(tmp_path_factory):
    """An environment in which only a forked job can succeed, as no other finds pydantic."""
    address = tmp_path_factory.mktemp("warm") / "socket"
    broken = write(tmp_path_factory.mktemp("site") / "pydantic.py", "raise SystemExit(77)")
    command = [sys.executable, "-m", "lrhiero.workflow.warm", address]
    with subprocess.Popen(command, stdin=subprocess.PIPE) as process:
        while not address.exists() and process.poll() is None:
            time.sleep(0.01)
        yield {SOCKET_VARIABLE: str(address), "PYTHONPATH": str(broken.parent)}
    assert process.returncode == 0 and not address.parent.exists()


def start_copying(folder, environment, threads=1):
    arguments = ["--source", folder / "in", "--destination", folder / "out", "--settings", "{}"]
    arguments += ["--log", folder / "copy.log", "--threads", threads, "--mem-mb", 2000]
    (folder / "arguments").write_text("".join(f"{word}\0" for word in arguments))
    with (folder / "arguments").open() as stdin:
        return subprocess.Popen(
            [sys.executable, "-m", "lrhiero.workflow.job", "files.link_or_copy"],
            stdin=stdin,
            stdout=subprocess.PIPE,
            text=True,
            env=os.environ | environment,
        )


def test_a_forked_job_has_its_own_messages_status_and_cost(tmp_path, warm):
    job = start_copying(tmp_path, warm)
    assert str(tmp_path / "in") in job.communicate()[0] and job.returncode == 1
    write(tmp_path / "in", "text")
    job = start_copying(tmp_path, warm)
    assert job.communicate()[0] == "" and job.returncode == 0
    assert lines_of(tmp_path / "out") == ["text"]
    assert json.loads((tmp_path / "copy.cost.json").read_text())["rule"] == "copy"


def test_a_job_of_several_threads_is_not_forked(tmp_path, warm):
    with start_copying(tmp_path, warm, threads=2) as job:
        assert job.wait() == 77


@pytest.mark.parametrize(("answer", "status"), [(b"", 0), (b".", 1)])
def test_a_job_does_its_own_work_unless_a_fork_has_begun_it_and_died(tmp_path, answer, status):
    write(tmp_path / "in", "text")
    with socket.socket(socket.AF_UNIX) as server:
        server.bind(str(tmp_path / "s"))
        server.listen()
        with start_copying(tmp_path, {SOCKET_VARIABLE: str(tmp_path / "s")}) as job:
            with server.accept()[0] as connection, connection.makefile("rb") as request:
                if answer:
                    connection.sendall(answer)
                    request.readline()
            assert job.wait() == status
    assert (tmp_path / "out").exists() == (status == 0)
