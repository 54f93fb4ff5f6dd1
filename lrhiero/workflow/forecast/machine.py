"""The machine that a run has: its room, and its speed."""

import os
import random
import shutil
import time
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import cache, partial
from pathlib import Path
from statistics import geometric_mean

import psutil

_REPEATS = 4


@dataclass(frozen=True)
class Machine:
    cores: int
    """On a cluster, the jobs that may run at once."""
    memory: int | None
    """In bytes. None on a cluster, whose scheduler finds the room."""
    free_disk: int
    declared_mb: int | None = None
    """Snakemake's limit on the sum of the jobs' `mem_mb`."""

    @property
    def is_cluster(self) -> bool:
        return self.memory is None


def this_machine(
    results: Path, cores: int, is_cluster: bool = False, declared_mb: int | None = None
) -> Machine:
    return Machine(cores, None if is_cluster else total_memory(), free_disk(results), declared_mb)


def all_cores() -> int:
    """As Snakemake counts them."""
    with suppress(AttributeError):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def free_disk(folder: Path) -> int:
    """Where `folder` is, or will be made."""
    existing = next(path for path in (folder, *folder.parents) if path.exists())
    return shutil.disk_usage(existing).free


def total_memory(root: Path = Path("/")) -> int:
    """All of it, since other programs come and go; or what a container or a batch job allows."""
    return min([psutil.virtual_memory().total, *_group_limits(root)])


def _group_limits(root: Path) -> Iterator[int]:
    """Of this process's control group and those above it, in versions 2 and 1."""
    places = {"": ("", "memory.max"), "memory": ("memory", "memory.limit_in_bytes")}
    lines = []
    with suppress(OSError):
        lines = (root / "proc/self/cgroup").read_text(errors="surrogateescape").splitlines()
    for _, controller, path in (line.split(":", 2) for line in lines):
        if controller in places:
            (mount, name), group = places[controller], Path(path.lstrip("/"))
            for each in (group, *group.parents):
                with suppress(OSError, ValueError):  # No limit is written as "max".
                    yield int((root / "sys/fs/cgroup" / mount / each / name).read_text())


@cache
def slowness() -> float:
    """This machine's CPU time for some typical work, over that of the one that `costs` are from."""
    generator = random.Random(1)
    numbers = [generator.random() for _ in range(100_000)]
    text = " ".join(str(int(1 / number)) for number in numbers)
    reference_seconds = {partial(sorted, numbers): 0.0165, partial(_number_words, text): 0.0075}
    return geometric_mean(_seconds(work) / there for work, there in reference_seconds.items())


def _number_words(text: str) -> list[int]:
    numbers: dict[str, int] = {}
    return [numbers.setdefault(word, len(numbers)) for word in text.split()]


def _seconds(work: Callable[[], object]) -> float:
    times = []
    for _ in range(_REPEATS):
        started = time.thread_time()
        work()
        times.append(time.thread_time() - started)
    return max(min(times), 1e-4)  # Some clocks are coarse.
