"""What a piece of work costs, and running a program to find out."""

import os
import shlex
import subprocess
import time
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

from lrhiero.errors import LrhieroError

Command = Sequence[str | int | Path]


class Usage(NamedTuple):
    cpu_seconds: float
    wall_seconds: float
    peak_mb: float


def total(usages: Iterable[Usage]) -> Usage:
    """The cost of doing one after the other."""
    cpu, wall, peak = zip(*usages, strict=True)
    return Usage(sum(cpu), sum(wall), max(peak))


def peak_mb(process: int | str = "self") -> float:
    """Unlike `ru_maxrss`, this does not start from the size of the parent process."""
    status = Path(f"/proc/{process}/status").read_text()
    return int(status.partition("VmHWM:")[2].split()[0]) / 1024


def run(
    command: Command,
    log: Path,
    directory: Path | None = None,
    environment: Mapping[str, str] | None = None,
) -> Usage:
    """Run a program to its end, with all that it prints appended to `log`."""
    words = [str(word) for word in command]
    started = time.perf_counter()
    with log.open("a") as file:
        print("$", shlex.join(words), file=file, flush=True)
        process = subprocess.Popen(
            words,
            stdin=subprocess.DEVNULL,
            stdout=file,
            stderr=file,
            cwd=directory,
            env={**os.environ, **(environment or {})},
        )
        _, status, used = os.wait4(process.pid, 0)
    process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode:
        raise LrhieroError(f"{words[0]} ended with status {process.returncode}; see {log}")
    wall_seconds = time.perf_counter() - started
    return Usage(used.ru_utime + used.ru_stime, wall_seconds, used.ru_maxrss / 1024)
