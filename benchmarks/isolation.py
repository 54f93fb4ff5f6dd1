"""Measuring a Python call in a fresh process, whose memory and time are then its own."""

import multiprocessing
import pickle
import time
from collections.abc import Callable
from contextlib import suppress
from multiprocessing.connection import Connection
from typing import NamedTuple

from benchmarks.usage import Usage, peak_mb
from lrhiero.allocation import reuse_freed_memory
from lrhiero.errors import LrhieroError

_SECONDS_BETWEEN_LOOKS = 0.1


class Call(NamedTuple):
    cpu_seconds: float
    wall_seconds: float
    peak_mb: float
    startup_seconds: float
    """The CPU time of the interpreter and the imports, which is in neither of the other times."""

    @property
    def usage(self) -> Usage:
        return Usage(self.cpu_seconds, self.wall_seconds, self.peak_mb)


def measure_call(work: Callable[[], object], memory_cap_mb: float = float("inf")) -> Call:
    """`work` must survive pickling. It is stopped if its resident memory passes the cap."""
    context = multiprocessing.get_context("spawn")
    receiver, sender = context.Pipe(duplex=False)
    process = context.Process(target=_measure, args=(pickle.dumps(work), sender))
    process.start()
    sender.close()
    peak = 0.0
    try:
        while peak <= memory_cap_mb and not receiver.poll(_SECONDS_BETWEEN_LOOKS):
            with suppress(OSError, IndexError):  # It has just ended.
                peak = peak_mb(str(process.pid))
        if peak <= memory_cap_mb:
            result = receiver.recv()
            if isinstance(result, str):
                raise LrhieroError(result)
            if (peak := result.peak_mb) <= memory_cap_mb:
                return result
        raise LrhieroError(f"the stage took {peak:.0f} MB, over the cap of {memory_cap_mb} MB")
    except EOFError:
        raise LrhieroError("the process of the stage ended without a result") from None
    finally:
        process.kill()
        process.join()
        receiver.close()


def _measure(pickled: bytes, results: Connection) -> None:
    reuse_freed_memory()  # As a job does, and before the imports that unpickling makes.
    work = pickle.loads(pickled)
    startup, started = time.process_time(), time.perf_counter()
    try:
        work()
    except LrhieroError as error:
        results.send(str(error))
        return
    cpu, wall = time.process_time() - startup, time.perf_counter() - started
    results.send(Call(cpu, wall, peak_mb(), startup))
