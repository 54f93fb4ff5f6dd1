"""The forecast of a run: its due jobs with their costs, played through on a machine."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path

from lrhiero.config.corpus import files_in
from lrhiero.config.experiment import Experiment
from lrhiero.corpus.finding.members import is_awaited
from lrhiero.corpus.reading.space import format_size
from lrhiero.experiment_paths import Build
from lrhiero.progress import format_time
from lrhiero.workflow.footprint import disk_bytes
from lrhiero.workflow.forecast import costs
from lrhiero.workflow.forecast.machine import Machine, slowness
from lrhiero.workflow.forecast.schedule import Cost, Task, Usage, play, threads_of
from lrhiero.workflow.forecast.texts import Sizes, Texts, texts_of
from lrhiero.workflow.forecast.workload import Work
from lrhiero.workflow.inventory import Job
from lrhiero.workflow.plan import Plan

MARGIN = 1.5
"""How far off a forecast may be."""

_WORTH_TIMING_SECONDS = 60
"""For a shorter run, the machine's speed is not measured."""


@dataclass(frozen=True)
class Outlook:
    experiment: Experiment
    jobs: Sequence[Job]
    """Due or not."""
    sizes: Mapping[str, Sizes]
    """By pair."""
    machine: Machine
    most_pairs: int | None = None
    """A `training_size` to suppose. All training is then due."""

    @cached_property
    def tasks(self) -> list[Task]:
        """Those that are due, in this machine's seconds."""
        jobs = (j for j in self.jobs if j.is_due or (self.most_pairs and "pair" in j.wildcards))
        due = [Task(job, self._cost(job)) for job in jobs]
        factor = slowness() if sum(t.cost.seconds for t in due) > _WORTH_TIMING_SECONDS else 1
        return [Task(job, cost._replace(seconds=cost.seconds * factor)) for job, cost in due]

    @cached_property
    def usage(self) -> Usage:
        usage = play(self.tasks, self.machine, self._present())
        return usage._replace(memory_bytes=usage.memory_bytes + costs.WORKFLOW_MEMORY)

    @cached_property
    def guessed(self) -> dict[str, Texts]:
        """The pairs whose size is not known, and that have work to do."""
        builds = (
            self._plan.build(t.job.wildcards) for t in self.tasks if "pair" in t.job.wildcards
        )
        return {b.pair_name: self.texts(b) for b in builds if self.texts(b).is_guess}

    @property
    def runs(self) -> list[Build]:
        return self._plan.runs

    def texts(self, build: Build) -> Texts:
        if build.shared not in self._texts:
            sizes, is_made = self.sizes.get(build.pair_name, {}), self._made.__contains__
            self._texts[build.shared] = texts_of(build, sizes, is_made, self.most_pairs)
        return self._texts[build.shared]

    def after(self, finished: Iterable[str]) -> "Outlook":
        """When the jobs with these logs are done."""
        logs = set(finished)
        done = {"is_due": False}
        jobs = [j.model_copy(update=done) if logs.intersection(j.logs) else j for j in self.jobs]
        return replace(self, jobs=jobs)

    def lacking(self, margin: float = 1) -> dict[str, str]:
        """For `memory` and `disk`, if the machine has too little: how much, in words."""
        usage, machine, found = self.usage, self.machine, {}
        if machine.memory is not None and usage.memory_bytes * margin > machine.memory:
            needed, there = map(format_size, (usage.memory_bytes, machine.memory))
            found["memory"] = f"about {needed} of memory, and the machine has {there}"
        if usage.disk_bytes * margin > machine.free_disk:
            needed, there = map(format_size, (usage.disk_bytes, machine.free_disk))
            found["disk"] = f"about {needed} of disk, and {there} are free"
        return found

    def describe(self) -> Iterator[str]:
        usage, machine = self.usage, self.machine
        if not (jobs := len(self.tasks)):
            yield "forecast: there is nothing to do"
            return
        yield f"forecast for {jobs:,} job{'s' * (jobs > 1)}"
        for pair, texts in self.guessed.items():
            pairs = f"{texts.train.sentences:,} pairs"
            yield f"  {pair} is not fetched yet, so this is a guess, for {pairs}"
        cpu, wall = map(format_time, (usage.cpu_seconds, usage.wall_seconds))
        if machine.memory is None:
            largest = format_size(max(task.cost.memory for task in self.tasks))
            yield f"  time: {cpu} of CPU, {wall} if no job waits in a queue"
            yield f"  memory: {largest} for the largest job"
        else:
            yield f"  time: {cpu} of CPU, {wall} on {machine.cores} core{'s' * (machine.cores > 1)}"
            needed, there = map(format_size, (usage.memory_bytes, machine.memory))
            yield f"  memory: {needed} at the peak, of {there}"
        needed, there = map(format_size, (usage.disk_bytes, machine.free_disk))
        yield f"  disk: {needed} at the peak, of {there} free"
        if not self.lacking() and (tight := self.lacking(MARGIN)):
            yield f"  warning: the {' and '.join(tight)} may not be enough"

    def _cost(self, job: Job) -> Cost:
        if job.rule_name in ("download", "unpack"):
            files = files_in(self.experiment.pairs)
            wanted = (f.archive if job.rule_name == "download" else f for f in files)
            file = next((f for f in wanted if f.local.name == job.wildcards["name"]), None)
            return costs.fetch(file) if file and is_awaited(file) else Cost()
        if job.rule_name == "write_report":
            sets = (self.texts(run).sets[name] for run in self.runs for name in run.test_sets)
            return costs.write_report(sum(size.source_words for size in sets))
        if "pair" not in job.wildcards:
            return Cost()
        build, resources = self._plan.build(job.wildcards), self.experiment.resources
        threads = threads_of(job, self.machine)
        return costs.of_job(
            job.rule_name, Work(build, self.texts(build), job.wildcards, resources, threads)
        )

    def _present(self) -> dict[str, int]:
        if self.most_pairs:
            return {}  # Another size has a folder of its own.
        read = {path for job, _ in self.tasks for path in job.inputs}
        going = [path for job in self.jobs for path in job.temporary if path in read]
        going += [path for job, _ in self.tasks for path in job.outputs]
        return {path: disk_bytes([Path(path)], shared=False) for path in going}

    @cached_property
    def _plan(self) -> Plan:
        return Plan(self.experiment)

    @cached_property
    def _made(self) -> set[Path]:
        paths = (Path(path) for job in self.jobs if not job.is_due for path in job.outputs)
        return {path for path in paths if path.exists()}

    @cached_property
    def _texts(self) -> dict[Path, Texts]:
        return {}
