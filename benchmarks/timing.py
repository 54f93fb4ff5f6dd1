"""Timing any decoder from outside, so that both toolkits are measured in one way.

The decoder is sent one word. All up to its answer is loading. Then it is sent the text, and all up
to the last answer is decoding.
"""

import ctypes
import subprocess
import sys
import time
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from itertools import islice
from pathlib import Path
from typing import IO, NamedTuple

from benchmarks.usage import Command, peak_mb
from lrhiero.errors import LrhieroError

_ENOUGH_SECONDS = 5
"""Runs that have taken this long together are not repeated again."""


class Launch(NamedTuple):
    command: Command
    directory: Path


class Timing(NamedTuple):
    load_seconds: float
    cpu_seconds: float
    wall_seconds: float
    peak_mb: float
    translations: list[str]


def launch_lrhiero(model: Path, pop_limit: int, threads: int, lines: int) -> Launch:
    arguments = model.resolve(), pop_limit, threads, lines
    checkout = Path(__file__).parents[1]
    return Launch([sys.executable, "-m", "benchmarks.translate", *arguments], checkout)


def time_decoder(launch: Launch, sentences: Sequence[str], log: Path, repeats: int) -> Timing:
    """The least of each time over at most `repeats` fresh processes."""
    runs: list[Timing] = []
    while len(runs) < repeats and sum(run.cpu_seconds for run in runs) < _ENOUGH_SECONDS:
        runs.append(_time_once(launch, sentences, log))
    return runs[0]._replace(
        load_seconds=min(run.load_seconds for run in runs),
        cpu_seconds=min(run.cpu_seconds for run in runs),
        wall_seconds=min(run.wall_seconds for run in runs),
    )


def _time_once(launch: Launch, sentences: Sequence[str], log: Path) -> Timing:
    words = [str(word) for word in launch.command]
    pipe = subprocess.PIPE
    with (
        log.open("a") as messages,
        ThreadPoolExecutor(1) as feeder,
        subprocess.Popen(
            words, stdin=pipe, stdout=pipe, stderr=messages, cwd=launch.directory
        ) as process,
    ):
        clock = cpu_clock(process.pid)

        def translate(lines: Sequence[str]) -> list[str]:
            assert process.stdin and process.stdout
            feeder.submit(_send, lines, process.stdin)
            answers = [line.decode().strip() for line in islice(process.stdout, len(lines))]
            if len(answers) < len(lines):
                raise LrhieroError(f"the decoder ended before its last sentence; see {log}")
            return answers

        try:
            translate(" ".join(sentences).split()[:1] or [""])
            loaded, started = time.clock_gettime(clock), time.perf_counter()
            translations = translate(sentences)
            cpu, wall = time.clock_gettime(clock) - loaded, time.perf_counter() - started
            return Timing(loaded, cpu, wall, peak_mb(process.pid), translations)
        finally:
            process.kill()


def _send(lines: Sequence[str], stream: IO[bytes]) -> None:
    # Past the stream's buffer, which would fail again on closing if the decoder has gone.
    with open(stream.fileno(), "wb", closefd=False) as file:
        file.write("".join(f"{line}\n" for line in lines).encode())


def cpu_clock(process: int) -> int:
    """It counts all threads, in nanoseconds. The figures in /proc come in steps of 10 ms."""
    clock = ctypes.c_int()
    if error := ctypes.CDLL(None).clock_getcpuclockid(process, ctypes.byref(clock)):
        raise OSError(error, "the decoder's CPU clock cannot be read")
    return clock.value
