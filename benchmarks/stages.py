"""The cost of each of lrhiero's stages, on one thread and on several."""

import hashlib
from collections.abc import Mapping, Sequence
from functools import partial
from pathlib import Path

from benchmarks.corpus import Corpus
from benchmarks.isolation import Call, measure_call
from benchmarks.journal import Journal
from benchmarks.moses.training import GRAMMAR_STEPS
from benchmarks.plan import GRAMMAR_STAGES, Plan, Stage
from benchmarks.tables import Row
from benchmarks.usage import Usage
from lrhiero.config.base import Resources


class Stages:
    """A stage is run when it is first asked for."""

    def __init__(self, corpus: Corpus, directory: Path, resources: Resources) -> None:
        self._plan = partial(Plan, corpus, directory=directory.resolve(), resources=resources)
        self._journal = Journal(directory, corpus=corpus.fingerprint(), **resources.model_dump())
        self._memory_mb = resources.memory_mb

    def plan(self, system: str) -> Plan:
        return self._plan(system)

    def measure(self, stage: Stage) -> Call:
        work = partial(measure_call, stage.work, self._memory_mb)
        return self._journal.step(stage.output.name, Call, work)

    def train(self, system: str) -> dict[str, Call]:
        return {stage.name: self.measure(stage) for stage in self.plan(system).training}

    def tune(self, system: str) -> Stage:
        plan = self.plan(system)
        for stage in (*plan.training, plan.assemble(), plan.tune()):
            self.measure(stage)
        return plan.tune()


def compare_threads(system: str, one: Stages, many: Stages | None, threads: int) -> list[Row]:
    rows: list[Row] = []
    for number, stage in enumerate(one.plan(system).training):
        alone = one.measure(stage)
        row: Row = {"toolkit": "lrhiero", "system": system, "stage": stage.name, **alone._asdict()}
        if many:
            threaded = many.plan(system).training[number]
            wall_seconds = many.measure(threaded).wall_seconds
            row = {
                **row,
                f"wall_{threads}_threads": wall_seconds,
                "speed-up": alone.wall_seconds / wall_seconds,
                "same_output": digest(stage.output) == digest(threaded.output),
            }
        rows.append(row)
    return rows


def compare_training(
    systems: Sequence[str], stages: Stages, moses: Mapping[str, Mapping[str, Usage]]
) -> list[Row]:
    """CPU seconds from aligned text to a scored grammar, with one start of the interpreter."""
    peers = {
        name: sum(steps[step].cpu_seconds for step in GRAMMAR_STEPS)
        for name, steps in moses.items()
        if set(GRAMMAR_STEPS) <= set(steps)
    }
    rows: list[Row] = [
        {"toolkit": "moses", "system": name, "cpu_seconds": seconds}
        for name, seconds in peers.items()
    ]
    for system in systems:
        calls = [call for name, call in stages.train(system).items() if name in GRAMMAR_STAGES]
        seconds = sum(call.cpu_seconds for call in calls) + max(c.startup_seconds for c in calls)
        ratios = {f"times_moses_{name}": peer / seconds for name, peer in peers.items()}
        rows.append({"toolkit": "lrhiero", "system": system, "cpu_seconds": seconds, **ratios})
    return rows


def digest(output: Path) -> dict[Path, bytes]:
    """Of a file, or of each file in a folder."""
    digests = {}
    for path in filter(Path.is_file, [output, *output.rglob("*")]):
        with path.open("rb") as file:
            digests[path.relative_to(output)] = hashlib.file_digest(file, "sha256").digest()
    return digests
