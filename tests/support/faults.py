"""Faults that meet the jobs of a real run. Its workers load this module as they start."""

import json
import os
import resource
import signal
import sys
from contextlib import suppress
from importlib.util import find_spec
from pathlib import Path

_VARIABLE = "LRHIERO_TEST_FAULTS"
_ROOM = 150
"""The bytes that a file may have. A test cannot mount a disk to fill."""


def scratch_in(folder):
    kinds = ("partial", "scratch", "spill")
    return [path for kind in kinds for path in folder.rglob(f".{kind}.*")]


class Faults:
    """Each job whose log has `disturb` in its path first finds no room, then dies in mid-write.

    The whole run is killed when the job with `kill_after` in that path has written its outputs.
    """

    def __init__(self, folder, disturb=None, kill_after=None):
        folder.mkdir()
        (folder / "sitecustomize.py").write_text(
            f"import runpy\nrunpy.run_path({__file__!r})['install']()\n"
        )
        self._record = folder / "record.jsonl"
        plan = json.dumps([str(self._record), disturb, kill_after])
        self.environment = os.environ | {"PYTHONPATH": str(folder), _VARIABLE: plan}

    def check(self, *rules):
        """All disturbed jobs ended as they should, and `rules` are among them."""
        ends = [json.loads(line) for line in self._record.read_text().splitlines()]
        for rule, is_killed, status, printed in ends:
            assert status == (-signal.SIGXFSZ if is_killed else 1), (rule, printed)
            assert is_killed or "run again: finished jobs are kept" in printed, (rule, printed)
            assert "Traceback" not in printed, printed
        assert set(rules) <= {rule for rule, *_ in ends}


def install():
    class Finder:
        def find_spec(self, name, *_):
            if name != "lrhiero.workflow.runner":
                return None
            sys.meta_path.remove(self)
            spec = find_spec(name)
            load = spec.loader.exec_module
            spec.loader.exec_module = lambda runner: (load(runner), _add_faults(runner))
            return spec

    if {"lrhiero.workflow.job", "lrhiero.workflow.warm"} & {*sys.orig_argv}:
        sys.meta_path.insert(0, Finder())


def _add_faults(runner):
    record, disturb, kill_after = json.loads(os.environ[_VARIABLE])
    run_job = runner.run_job

    def run_with_faults(function, arguments):
        log = arguments[arguments.index("--log") + 1]
        if disturb is not None and disturb in log:
            if sys.platform == "linux":  # Elsewhere libraries do not survive a fork.
                runner._function(function)
            for is_killed in (False, True):
                status, printed = _without_room(lambda: run_job(function, arguments), is_killed)
                if status == 0:  # It only makes links.
                    return 0
                with Path(record).open("a") as file:
                    rule = Path(log).stem.partition("-")[0]
                    print(json.dumps([rule, is_killed, status, printed]), file=file)
        status = run_job(function, arguments)
        if kill_after is not None and kill_after in log:
            os.killpg(0, signal.SIGKILL)
        return status

    runner.run_job = run_with_faults


def _without_room(job, is_killed):
    reading, writing = os.pipe()
    if (child := os.fork()) == 0:
        status = 2
        with suppress(BaseException):
            for stream in (1, 2):
                os.dup2(writing, stream)
            resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
            resource.setrlimit(resource.RLIMIT_FSIZE, (_ROOM, _ROOM))
            signal.signal(signal.SIGXFSZ, signal.SIG_DFL if is_killed else signal.SIG_IGN)
            status = job()
        os._exit(status)
    os.close(writing)
    with os.fdopen(reading, errors="replace") as pipe:
        printed = pipe.read()
    return os.waitstatus_to_exitcode(os.waitpid(child, 0)[1]), printed
