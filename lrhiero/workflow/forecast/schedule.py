"""Playing a run through as Snakemake would, for its length and its peaks."""

import heapq
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from lrhiero.workflow.forecast.machine import Machine
from lrhiero.workflow.inventory import Job


class Cost(NamedTuple):
    """Of one job. Sizes are in bytes."""

    seconds: float = 0
    """Of CPU time."""
    memory: float = 0
    output: float = 0
    scratch: float = 0
    """The most on the disk beyond `output`, while it runs."""
    parallel: float = 0
    """The share of its time that threads divide."""

    def wall_seconds(self, threads: int) -> float:
        return self.seconds * (1 - self.parallel + self.parallel / threads)


class Task(NamedTuple):
    job: Job
    cost: Cost


class Usage(NamedTuple):
    """Of a run."""

    cpu_seconds: float
    wall_seconds: float
    memory_bytes: float
    """At the peak."""
    disk_bytes: float
    """At the peak, beyond what was there at the start."""


def threads_of(job: Job, machine: Machine) -> int:
    return job.threads if machine.is_cluster else min(job.threads, machine.cores)


def play(
    tasks: Sequence[Task], machine: Machine, present: Mapping[str, int] | None = None
) -> Usage:
    """`present` has the sizes of files that are on the disk now, and that the run will replace or
    remove."""
    disk, waiting = _Disk(tasks, present or {}), _Waiting(tasks)
    running: list[tuple[float, int]] = []
    now = peak_memory = 0.0

    def fits(job: Job) -> bool:
        jobs = [job, *(tasks[number].job for _, number in running)]
        if machine.is_cluster:
            return len(jobs) <= machine.cores
        has_memory = sum(each.mem_mb for each in jobs) <= (machine.declared_mb or float("inf"))
        has_cores = sum(threads_of(each, machine) for each in jobs) <= machine.cores
        return not running or (has_memory and has_cores)

    while waiting.ready or running:
        passed_over = []
        while waiting.ready and len(running) < machine.cores:
            entry = heapq.heappop(waiting.ready)
            job, cost = task = tasks[entry[-1]]
            if fits(job):
                end = now + cost.wall_seconds(threads_of(job, machine))
                heapq.heappush(running, (end, entry[-1]))
                disk.start(task)
            else:
                passed_over.append(entry)
        for entry in passed_over:
            heapq.heappush(waiting.ready, entry)
        peak_memory = max(peak_memory, sum(tasks[number].cost.memory for _, number in running))
        now, ended = heapq.heappop(running)
        disk.finish(tasks[ended])
        waiting.release_readers_of(ended)
    return Usage(sum(task.cost.seconds for task in tasks), now, peak_memory, disk.peak)


class _Waiting:
    """Tasks by their numbers. Of the `ready` ones, the first has the highest priority, and then
    the largest inputs."""

    def __init__(self, tasks: Sequence[Task]) -> None:
        self._tasks = tasks
        maker = {path: number for number, task in enumerate(tasks) for path in task.job.outputs}
        self._makers = [{maker[p] for p in task.job.inputs if p in maker} for task in tasks]
        self._awaited = list(map(len, self._makers))
        self._readers = defaultdict(list)
        self.ready: list[tuple[float, float, float, int]] = []
        for number, makers in enumerate(self._makers):
            for each in makers:
                self._readers[each].append(number)
            if not makers:
                self._add(number)

    def release_readers_of(self, number: int) -> None:
        for reader in self._readers[number]:
            self._awaited[reader] -= 1
            if not self._awaited[reader]:
                self._add(reader)

    def _add(self, number: int) -> None:
        makers = [self._tasks[each] for each in self._makers[number]]
        temporary = sum(cost.output for job, cost in makers if job.temporary)
        size = sum(cost.output for _, cost in makers)
        heapq.heappush(self.ready, (-self._tasks[number].job.priority, -temporary, -size, number))


class _Disk:
    def __init__(self, tasks: Sequence[Task], present: Mapping[str, int]) -> None:
        self._readers = Counter(path for job, _ in tasks for path in set(job.inputs))
        self._going: dict[str, float] = dict(present)
        self._used = self.peak = 0.0

    def start(self, task: Task) -> None:
        replaced = sum(self._going.pop(path, 0) for path in task.job.outputs)
        self._used += task.cost.output + task.cost.scratch - replaced
        self.peak = max(self.peak, self._used)

    def finish(self, task: Task) -> None:
        job, cost = task
        self._used -= cost.scratch
        self._going |= {path: cost.output / len(job.outputs) for path in job.temporary}
        for path in set(job.inputs):
            self._readers[path] -= 1
            if not self._readers[path]:
                self._used -= self._going.pop(path, 0)
