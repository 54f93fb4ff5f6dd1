"""The figures that systems are compared by: how each is taken, compared and written."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import cache

import numpy as np

from lrhiero.report import effects
from lrhiero.report.blocks import MISSING, Cell, estimate_cell
from lrhiero.report.effects import Effect
from lrhiero.report.result import MAIN, Result, Scoring, Values, read_optional_json


@dataclass(frozen=True)
class Measure:
    title: str
    digits: int
    of: Callable[[Result], float | None]
    compare: Callable[[Result, Result], Effect]
    better: int
    """1 if more is better, -1 if less is."""
    is_ratio: bool = False
    is_estimated: Callable[[Result], bool] = field(default=lambda result: False)

    def cell(self, result: Result | None) -> Cell:
        value = self.of(result) if result else None
        if result and value is not None and self.is_estimated(result):
            return estimate_cell(value)
        return MISSING if value is None else Cell(f"{value:,.{self.digits}f}", value)

    def change_text(self, change: float) -> str:
        if self.is_ratio:
            return f"{change:.2f}×" if change >= 0.095 else f"{change:.2g}×"
        text = f"{change:+z,.{self.digits}f}"
        return text.replace("-", "−") if change else text[1:]

    def range_text(self, changes: list[float]) -> str:
        return " to ".join(dict.fromkeys(map(self.change_text, (min(changes), max(changes)))))

    def interval_cell(self, effect: Effect) -> Cell:
        text = self.change_text(effect.value)
        if effect.is_exact:
            return Cell(text, effect.value)
        bounds = effect.low, effect.high
        return Cell(text, effect.value, bounds, " to ".join(map(self._bound_text, bounds)))

    def change_cell(self, effect: Effect) -> Cell:
        """A change, and if it was tested, its interval and a star for significance."""
        if effect.p is None:
            return Cell(self.change_text(effect.value), effect.value)
        cell = self.interval_cell(effect)
        style = ("worse", "unsure", "better")[effect.direction * self.better + 1]
        return replace(cell, text=cell.text + "*" * abs(effect.direction), style=style)

    def _bound_text(self, bound: float) -> str:
        """With one more digit where rounding would hide which side of no change it is on."""
        if self.is_ratio:
            text = self.change_text(bound).removesuffix("×")
            return f"{bound:.3f}" if text == "1.00" and bound != 1 else text
        is_hidden = bound and not round(bound, self.digits)
        return replace(self, digits=self.digits + bool(is_hidden)).change_text(bound)


@cache
def bleu_of(scoring: Scoring) -> Measure:
    return Measure(
        "BLEU",
        2,
        lambda result: result.mean("bleu", scoring),
        lambda a, b: effects.of_estimates(a.estimated_bleu(scoring), b.estimated_bleu(scoring)),
        better=1,
    )


def _own_reach(result: Result) -> Values:
    return np.array(read_optional_json(result.files.own_reach).get("reached", []), dtype=np.float64)


def _compare_search_errors(system: Result, other: Result) -> Effect:
    effect = effects.of_events(system.search_errors, other.search_errors)
    # They are counted under the first run's weights alone.
    return replace(effect, covers_tuning=system.build.tuned == other.build.tuned)


BLEU = bleu_of(MAIN)
RULES = Measure(
    "Rules",
    0,
    lambda result: result.grammar["rules"],
    lambda a, b: effects.of_sizes(a.grammar["rules"], b.grammar["rules"]),
    better=-1,
    is_ratio=True,
    is_estimated=lambda result: result.has_estimated_rules,
)
COVERED = Measure(
    "Dev sentences reached",
    0,
    lambda result: int(result.reached.sum()),
    lambda a, b: effects.of_events(a.reached, b.reached),
    better=1,
)
COVERED_RATIO = replace(
    COVERED,
    compare=lambda a, b: effects.of_events(a.reached, b.reached, is_ratio=True),
    is_ratio=True,
)
SEARCH_ERRORS = Measure(
    "Search errors",
    0,
    lambda result: int(result.search_errors.sum()),
    _compare_search_errors,
    better=-1,
)
LM_QUERIES = Measure(
    "LM queries a sentence",
    0,
    lambda result: float(result.lm_queries.mean()),
    lambda a, b: effects.of_estimates(a.log_lm_queries, b.log_lm_queries, of_logarithms=True),
    better=-1,
    is_ratio=True,
)
DISTINCT_QUERIES = Measure(
    "Distinct LM queries a sentence",
    0,
    lambda result: float(result.searches[-1].distinct.mean()) if result.searches else None,
    lambda a, b: effects.of_estimates(a.log_distinct, b.log_distinct, of_logarithms=True),
    better=-1,
    is_ratio=True,
)
TIME = Measure(
    "CPU ms a sentence",
    1,
    lambda result: float(result.milliseconds.mean()),
    lambda a, b: effects.of_times(a.log_time, b.log_time),
    better=-1,
    is_ratio=True,
)
SPEED = Measure(
    "Sentences a minute",
    0,
    lambda result: 60_000 / mean if (mean := float(result.milliseconds.mean())) else None,
    lambda a, b: effects.of_times(b.log_time, a.log_time),
    better=1,
    is_ratio=True,
)
GLUE = Measure(
    "Glue rules a sentence",
    2,
    lambda result: result.glue.value,
    lambda a, b: effects.of_estimates(a.glue, b.glue),
    better=-1,
)
OWN_REACH = Measure(
    "% of training pairs reached",
    1,
    lambda result: 100 * float(reach.mean()) if len(reach := _own_reach(result)) else None,
    lambda a, b: effects.of_events(_own_reach(a), _own_reach(b), 100 / len(_own_reach(a))),
    better=1,
)

MEASURES = {
    "bleu": BLEU,
    "rules": RULES,
    # The papers' dev sets have other sizes than ours, so only ratios of counts compare.
    "covered": COVERED_RATIO,
    "search_errors": SEARCH_ERRORS,
    "lm_queries": LM_QUERIES,
    "ms_per_sentence": TIME,
    "sentences_per_minute": SPEED,
    "glue_rules": GLUE,
    "own_reach": OWN_REACH,
}
"""By the names that reports/published/ uses."""
