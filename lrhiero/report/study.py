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
        self.gap_series = {pair: gap_series(experiment.systems_on(pair)) for pair in self.pairs}
        self._by_names = {(result.pair, result.name): result for result in self.results}
        # Several sections ask for the same tests, and each takes 10,000 samples.
        self.effect = cache(self._effect)

    def of_pair(self, pair: str, systems: Sequence[System] | None = None) -> list[Result]:
        """The results of those of the systems that ran on the pair."""
        keys = ((pair, each.name) for each in (self.systems if systems is None else systems))
        return [self._by_names[key] for key in keys if key in self._by_names]

    def baseline(self, pair: str) -> Result:
        return self._by_names[pair, self.experiment.baseline_name]

    def cast(self, roles: Sequence[str], pair: str | None = None) -> dict[str, System]:
        """Among the systems of a pair, by default of the one that fills most roles."""
        pairs = [pair] if pair else self.pairs
        return max((cast(roles, self.experiment.systems_on(each)) for each in pairs), key=len)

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
        panels = []
        for pair in self.pairs:
            results = self.of_pair(pair, systems)
            places = range(len(results))
            ticks = {float(place): result.name for place, result in enumerate(results)}
            columns = zip(*map(lengths, results), strict=True)
            series = [Series(part, places, y) for part, y in zip(parts, columns, strict=False)]
            panels.append(Panel(pair, series, ticks))
        return panels

    @staticmethod
    def _effect(measure: Measure, system: Result, other: Result) -> Effect:
        return measure.compare(system, other)
