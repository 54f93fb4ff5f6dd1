"""lrhiero and Moses on one corpus: what each part of the benchmark measures and writes."""

from collections.abc import Mapping, Sequence
from functools import partial
from pathlib import Path

from benchmarks import frontier
from benchmarks.corpus import Corpus
from benchmarks.decoding import Decoders, Launcher
from benchmarks.floor import measure_floor
from benchmarks.moses.system import MosesSystem
from benchmarks.stages import Stages, compare_threads, compare_training
from benchmarks.tables import Row, write_table
from benchmarks.timing import launch_lrhiero
from lrhiero.config.base import Resources
from lrhiero.corpus.reading.text import read_prepared
from lrhiero.errors import LrhieroError


class Comparison:
    def __init__(
        self,
        corpus: Corpus,
        output: Path,
        systems: Sequence[str],
        models: Mapping[str, Path],
        peers: Mapping[str, MosesSystem],
        repeats: int,
    ) -> None:
        """Those of `systems` that are not among the tuned `models` are trained when needed."""
        self._corpus, self._output, self._systems = corpus, output, systems
        self._models, self._peers, self._repeats = models, peers, repeats
        self._stages = self._on_threads(1)

    def stages(self, threads: int) -> None:
        many = self._on_threads(threads) if threads > 1 else None
        rows = [r for s in self._systems for r in compare_threads(s, self._stages, many, threads)]
        steps = {name: peer.steps for name, peer in self._peers.items()}
        write_table([*rows, *describe_moses(self._peers)], self._output, "stages")
        write_table(compare_training(self._systems, self._stages, steps), self._output, "training")
        _require_same_output(rows)

    def tuning(self) -> None:
        rows: list[Row] = [
            {"system": system, **self._stages.measure(self._stages.tune(system))._asdict()}
            for system in self._systems
        ]
        write_table(rows, self._output, "tuning")

    def decoding(self, pop_limits: Sequence[int]) -> None:
        points = self._decoders().by_pop_limit(pop_limits)
        write_table(frontier.with_speed_ratios(sorted(points)), self._output, "decoding")
        write_table(frontier.at_equal_quality(points), self._output, "equal-quality")
        frontier.draw(points, self._output / "decoding.svg")

    def floor(self, pop_limits: Sequence[int]) -> None:
        lines = list(read_prepared(self._corpus.source("test")))
        rows = measure_floor(self._tuned(), lines, pop_limits, self._repeats)
        write_table(rows, self._output, "floor")

    def threads(self, pop_limit: int, threads: int) -> None:
        rows = self._decoders().by_threads(pop_limit, threads)
        write_table(rows, self._output, "threads")
        _require_same_output(rows)

    def length(self, pop_limit: int, lengths: Sequence[int], words: int) -> None:
        write_table(self._decoders().by_length(pop_limit, lengths, words), self._output, "length")

    def _on_threads(self, threads: int) -> Stages:
        return Stages(self._corpus, self._output / f"stages-{threads}", Resources(threads=threads))

    def _tuned(self) -> dict[str, Path]:
        return {s: self._models.get(s) or self._stages.tune(s).output for s in self._systems}

    def _decoders(self) -> Decoders:
        launchers: dict[tuple[str, str], Launcher] = {}
        for system, model in self._tuned().items():
            launchers["lrhiero", system] = partial(launch_lrhiero, model)
        launchers |= {("moses", name): peer.launch for name, peer in self._peers.items()}
        return Decoders(launchers, self._corpus, self._output, self._repeats)


def describe_moses(systems: Mapping[str, MosesSystem]) -> list[Row]:
    return [
        {"toolkit": "moses", "system": name, "stage": step, **usage._asdict()}
        for name, system in systems.items()
        for step, usage in system.steps.items()
    ]


def _require_same_output(rows: Sequence[Row]) -> None:
    differing = [row for row in rows if row.get("same_output") is False]
    if differing:
        names = (f"{row['system']} {row.get('stage', 'decoding')}" for row in differing)
        raise LrhieroError(f"threads change the output of {', '.join(names)}")
