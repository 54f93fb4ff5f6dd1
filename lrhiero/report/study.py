"""An experiment with all its results."""

from collections.abc import Callable, Iterable, Sequence
from functools import cache

from lrhiero.config.experiment import Experiment
from lrhiero.config.system import System
from lrhiero.experiment_paths import builds_of
from lrhiero.report.blocks import Cell, Panel, Rows, Series
from lrhiero.report.differences import lacks_loose_phrases
from lrhiero.report.effects import Effect, corrected
from lrhiero.report.measures import Measure, bleu_of
from lrhiero.report.result import MAIN, Result, Scoring, read_optional_json
from lrhiero.report.roles import FAIR_HIERO, cast, gap_series

Compared = tuple[Result, Result]
"""A system, and the one that it is set against."""


class Study:
    def __init__(self, experiment: Experiment) -> None:
        self.experiment = experiment
        self.pairs = list(experiment.pairs)
        self.systems = experiment.systems
        self.results = [Result(build) for build in builds_of(experiment)]
        self.gap_series = {pair: gap_series(experiment.systems_on(pair)) for pair in self.pairs}
        self._by_names = {(result.pair, result.name): result for result in self.results}
        # Several sections ask for the same.
        self.effect = cache(self._effect)
        self.against_baseline = cache(self._against_baseline)
        self.against_fair_hiero = cache(self._against_fair_hiero)
        self._cast_on = cache(lambda roles, pair: cast(roles, experiment.systems_on(pair)))

    def of_pair(self, pair: str, systems: Sequence[System] | None = None) -> list[Result]:
        """The results of those of the systems that ran on the pair."""
        keys = ((pair, each.name) for each in (self.systems if systems is None else systems))
        return [self._by_names[key] for key in keys if key in self._by_names]

    def baseline(self, pair: str) -> Result:
        return self._by_names[pair, self.experiment.baseline_name]

    def warnings(self) -> dict[str, list[str]]:
        """What is amiss in each pair's files. The folder may hold those of files it once had."""
        builds = (self.baseline(pair).build for pair in self.pairs)
        own = (build for build in builds if build.pair.has_own_files)
        return {b.pair_name: read_optional_json(b.warnings).get("warnings", []) for b in own}

    def cast(self, roles: Sequence[str], pair: str | None = None) -> dict[str, System]:
        """Among the systems of a pair, by default of the one that fills most roles."""
        pairs = [pair] if pair else self.pairs
        return max((self._cast_on(tuple(roles), each) for each in pairs), key=len)

    def fair_cast(self, chosen: dict[str, System]) -> dict[str, System]:
        """Hiero with loose phrases, to show beside systems of which one has them."""
        has_loose = any(system.grammar.loose_terminals for system in chosen.values())
        return self.cast([FAIR_HIERO]) if has_loose else {}

    def fair_hiero(self, result: Result) -> Result | None:
        """Hiero with loose phrases, if the baseline is a Hiero without and the system has them."""
        if not lacks_loose_phrases(self.baseline(result.pair).system, result.system):
            return None
        found = self.of_pair(result.pair, list(self.cast([FAIR_HIERO], result.pair).values()))
        return next((fair for fair in found if fair is not result), None)

    def effects(self, measure: Measure, family: Iterable[Compared]) -> dict[Compared, Effect]:
        """Corrected for their number."""
        return corrected({compared: self.effect(measure, *compared) for compared in family})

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

    def _against_baseline(self, scoring: Scoring = MAIN) -> dict[Result, Effect]:
        return self._gains(scoring, lambda result: self.baseline(result.pair))

    def _against_fair_hiero(self, scoring: Scoring = MAIN) -> dict[Result, Effect]:
        return self._gains(scoring, self.fair_hiero)

    def _gains(
        self, scoring: Scoring, against: Callable[[Result], Result | None]
    ) -> dict[Result, Effect]:
        family = [
            (result, other)
            for result in self.results
            if scoring in result.scorings and (other := against(result)) and other is not result
        ]
        return {two[0]: gain for two, gain in self.effects(bleu_of(scoring), family).items()}

    @staticmethod
    def _effect(measure: Measure, system: Result, other: Result) -> Effect:
        """Taken alone, without any correction."""
        return measure.compare(system, other)
