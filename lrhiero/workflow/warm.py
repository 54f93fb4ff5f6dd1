"""A process that has done the imports of the common jobs, and forks once for each job.

It only saves time: a job that cannot reach it does its own imports. It listens in a folder that
only its user can enter, and ends with the run, when its standard input closes.
"""

import atexit
import gc
import json
import os
import select
import shutil
import signal
import socket
import socketserver
import subprocess
import sys
import tempfile
from contextlib import suppress
from importlib import import_module
from pathlib import Path

from lrhiero.allocation import reuse_freed_memory
from lrhiero.interrupts import ctrl_c_kills
from lrhiero.workflow.job import SOCKET_VARIABLE

_FEWEST_JOBS = 8
"""That repay the start."""

_STAGES = (
    *("grammar.counting", "grammar.scoring", "workflow.grammars", "workflow.models", "tune.job"),
    *("evaluate.translation", "evaluate.trials", "evaluate.coverage", "evaluate.scoring"),
)
"""Those that run for each system."""

_ON_CTRL_C = signal.getsignal(signal.SIGINT)


def start_for(jobs: int) -> None:
    """Start it for the rest of this process's life, if so many jobs would gain from it."""
    os.environ.pop(SOCKET_VARIABLE, None)
    if jobs < _FEWEST_JOBS or sys.platform != "linux":  # macOS's libraries do not survive a fork.
        return
    with suppress(OSError):
        address = Path(tempfile.mkdtemp(prefix="lrhiero-"), "socket")
        atexit.register(shutil.rmtree, address.parent, ignore_errors=True)
        pools = {f"{name}_NUM_THREADS": "1" for name in ("OMP", "OPENBLAS", "MKL")}
        process = subprocess.Popen(
            [sys.executable, "-m", __name__, address],
            stdin=subprocess.PIPE,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
            env=os.environ | pools,
        )
        atexit.register(process.communicate)
        os.environ[SOCKET_VARIABLE] = str(address)


class _Server(socketserver.ForkingMixIn, socketserver.UnixStreamServer):
    max_children = request_queue_size = 4096  # Snakemake decides how many jobs run.


class _Job(socketserver.StreamRequestHandler):
    """Takes on the output and the environment of the process that Snakemake has started."""

    def handle(self) -> None:
        from lrhiero.workflow.runner import run_job

        assert isinstance(self.server, _Server)
        self.server.socket.close()
        self.wfile.write(b".")
        _, outputs, _, _ = socket.recv_fds(self.request, 1, 2)
        for number, stream in enumerate([os.open(os.devnull, os.O_RDONLY), *outputs]):
            os.dup2(stream, number)
            os.close(stream)
        function_path, arguments, environment = json.loads(self.rfile.readline())
        os.environ.update(environment)
        tempfile.tempdir = None
        signal.signal(signal.SIGINT, _ON_CTRL_C)
        status = run_job(function_path, arguments)
        with suppress(OSError):
            sys.stdout.flush()
        self.wfile.write(bytes([status]))


def _warm_up() -> None:
    reuse_freed_memory()
    from pydantic import TypeAdapter

    from lrhiero.config.base import Resources

    for stage in ("workflow.runner", *_STAGES):
        import_module(f"lrhiero.{stage}")
    import_module("sacrebleu")
    TypeAdapter(Resources).validate_python({})  # Pydantic imports most of itself on first use.
    gc.freeze()  # Or each job's collector would touch, and so copy, all these objects.


def _serve(address: Path) -> None:
    with ctrl_c_kills(), _Server(str(address), _Job) as server:
        _warm_up()
        while sys.stdin not in select.select([server, sys.stdin], [], [])[0]:
            server.handle_request()
            server.collect_children()
        address.unlink()
        address.parent.rmdir()


if __name__ == "__main__":
    _serve(Path(sys.argv[1]))
