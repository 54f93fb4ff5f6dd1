"""The figures that systems are compared by: how each is taken, compared and written."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache

import numpy as np

from lrhiero.report import effects
from lrhiero.report.blocks import MISSING, Cell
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

    def cell(self, result: Result | None) -> Cell:
        value = self.of(result) if result else None
        return MISSING if value is None else Cell(f"{value:,.{self.digits}f}", value)

    def change_text(self, change: float) -> str:
        if self.is_ratio:
            return f"{change:.2f}×" if change >= 0.1 else f"{change:.2g}×"
        text = f"{change:+z,.{self.digits}f}"
        return text.replace("-", "−") if change else text[1:]

    def change_cell(self, effect: Effect) -> Cell:
        """A change with its interval, starred if it is significant."""
        text = self.change_text(effect.value)
        if effect.is_exact:
            return Cell(text, effect.value)
        bounds = effect.low, effect.high
        return Cell(
            text + "*" * abs(effect.direction),
            effect.value,
            bounds,
            " to ".join(self.change_text(bound).removesuffix("×") for bound in bounds),
            style=("worse", "unsure", "better")[effect.direction * self.better + 1],
        )


@cache
def bleu_of(scoring: Scoring) -> Measure:
    return Measure(
        "BLEU",
        2,
        lambda result: result.mean("bleu", scoring),
        lambda a, b: effects.of_scores(a.scores("bleu", scoring), b.scores("bleu", scoring)),
        better=1,
    )


def _events(title: str, events: Callable[[Result], Values], better: int) -> Measure:
    return Measure(
        title,
        0,
        lambda result: int(events(result).sum()),
        lambda a, b: effects.of_events(events(a), events(b)),
        better,
    )


def _cost(title: str, digits: int, costs: Callable[[Result], Values]) -> Measure:
    return Measure(
        title,
        digits,
        lambda result: float(costs(result).mean()),
        lambda a, b: effects.of_costs(costs(a), costs(b)),
        better=-1,
        is_ratio=True,
    )


def _glue(result: Result) -> Values:
    return np.array(result.decoding().usage.glue_by_sentence, dtype=np.float64)


def _own_reach(result: Result) -> Values:
    return np.array(read_optional_json(result.files.own_reach).get("reached", []), dtype=np.float64)


BLEU = bleu_of(MAIN)
RULES = Measure(
    "Rules",
    0,
    lambda result: result.grammar["rules"],
    lambda a, b: effects.of_sizes(a.grammar["rules"], b.grammar["rules"]),
    better=-1,
    is_ratio=True,
)
COVERED = _events("Dev sentences reached", lambda result: result.reached, better=1)
SEARCH_ERRORS = _events(
    "Search errors", lambda result: 1.0 * (np.array(result.outcomes) == "search error"), better=-1
)
LM_QUERIES = _cost("LM queries a sentence", 0, lambda result: result.lm_queries)
TIME = _cost("CPU ms a sentence", 1, lambda result: result.milliseconds)
SPEED = Measure(
    "Sentences a minute",
    0,
    lambda result: 60_000 / mean if (mean := float(result.milliseconds.mean())) else None,
    lambda a, b: effects.of_costs(b.milliseconds, a.milliseconds),
    better=1,
    is_ratio=True,
)
GLUE = Measure(
    "Glue rules a sentence",
    2,
    lambda result: float(_glue(result).mean()),
    lambda a, b: effects.of_means(_glue(a), _glue(b)),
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
    "covered": COVERED,
    "search_errors": SEARCH_ERRORS,
    "lm_queries": LM_QUERIES,
    "ms_per_sentence": TIME,
    "sentences_per_minute": SPEED,
    "glue_rules": GLUE,
    "own_reach": OWN_REACH,
}
"""By the names that reports/published/ uses."""
