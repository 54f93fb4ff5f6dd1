"""An experiment with all its results."""

from collections.abc import Callable, Sequence
from functools import cache

from lrhiero.config.experiment import Experiment
from lrhiero.config.system import System
from lrhiero.layout import builds_of
from lrhiero.report.blocks import Cell, Panel, Rows, Series
from lrhiero.report.effects import Effect
from lrhiero.report.measures import Measure
from lrhiero.report.result import Result
from lrhiero.report.roles import cast, gap_series


class Study:
    def __init__(self, experiment: Experiment) -> None:
        self.experiment = experiment
        self.pairs = list(experiment.pairs)
        self.systems = experiment.systems
        self.results = [Result(build) for build in builds_of(experiment)]
        self.gap_series = gap_series(self.systems)
        self._by_names = {(result.pair, result.name): result for result in self.results}
        # Several sections ask for the same tests, and each takes 10,000 samples.
        self.effect = cache(self._effect)

    def result(self, pair: str, system: System) -> Result:
        return self._by_names[pair, system.name]

    def of_pair(self, pair: str, systems: Sequence[System] | None = None) -> list[Result]:
        return [self.result(pair, each) for each in (self.systems if systems is None else systems)]

    def baseline(self, pair: str) -> Result:
        return self._by_names[pair, self.experiment.baseline_name]

    def cast(self, roles: Sequence[str]) -> dict[str, System]:
        return cast(roles, self.systems)

    def rows(
        self, row: Callable[[Result], Sequence[Cell | str]], systems: Sequence[System] | None = None
    ) -> list[Rows]:
        """For each pair, a row for each system that starts with its name."""
        return [
            Rows([[result.name, *row(result)] for result in self.of_pair(pair, systems)], pair)
            for pair in self.pairs
        ]

    def bars(
        self,
        parts: Sequence[str],
        lengths: Callable[[Result], Sequence[float]],
        systems: Sequence[System],
    ) -> list[Panel]:
        """For each pair, a bar for each system that is made of `parts`."""
        places = range(len(systems))
        ticks = {float(place): system.name for place, system in enumerate(systems)}
        panels = []
        for pair in self.pairs:
            columns = zip(*map(lengths, self.of_pair(pair, systems)), strict=True)
            series = [Series(part, places, y) for part, y in zip(parts, columns, strict=False)]
            panels.append(Panel(pair, series, ticks))
        return panels

    @staticmethod
    def _effect(measure: Measure, system: Result, other: Result) -> Effect:
        return measure.compare(system, other)
