"""Settings of compact grammars: inducing rules from derivations, and pruning a grammar."""

import re
from typing import Annotated, Any, Literal

from pydantic import AfterValidator, Field, FiniteFloat, model_validator

from lrhiero.config.base import Settings

_DEFAULT_CUTOFFS = {"count": 1.0, "fisher": 0.001, "pattern": 1.0, "entropy": 0.1}

_PATTERN = re.compile(r"(w|X\d|\*)+ -> (w|X\d|\*)+")


def _check_pattern(pattern: str) -> str:
    if not _PATTERN.fullmatch(pattern) or "ww" in pattern:
        raise ValueError(
            f"{pattern!r} is not a pattern such as 'wX1 -> X1w' or 'X1wX2 -> *',"
            " in which one w stands for a whole run of words"
        )
    return pattern


class InductionSettings(Settings):
    """How each initial phrase pair's count is shared among its derivations."""

    method: Literal["greedy", "vb"]
    """`greedy` gives it to one, so that few rules cover all pairs; `vb` is Variational Bayes."""
    min_frequency: int = Field(default=1, ge=1)
    """Rarer initial phrase pairs are left out, unless they cannot be decomposed."""
    alpha: FiniteFloat = Field(default=0.5, gt=0)
    """The concentration of the Dirichlet prior over rules (vb)."""
    iterations: int = Field(default=10, ge=1)
    """Updates of the posterior (vb)."""
    normalize_base_measure: bool = False
    """Scale the base measure to sum to 1, which leaves next to no rules with gaps (vb)."""


class PruningSettings(Settings):
    """Which rules of a scored grammar stay: those whose merit reaches a cut-off."""

    method: Literal["count", "fisher", "pattern", "entropy"]
    """The merit: fractional count, significance, an allowed pattern, or relative entropy."""
    cutoffs: tuple[FiniteFloat, ...] = Field(min_length=1)
    """One cut-off, or several to choose from on the dev set. The default depends on `method`."""
    tolerance: FiniteFloat = Field(default=0.2, ge=0)
    """The highest cut-off wins whose dev BLEU is within this much of the best one's."""
    pop_limit: int = Field(default=50, ge=1)
    """The pop limit while cut-offs are compared, if it is below the system's own."""
    excluded_patterns: tuple[Annotated[str, AfterValidator(_check_pattern)], ...] = (
        "X1w -> X1w",
        "wX1 -> wX1",
        "X1wX2 -> *",
        "X1wX2w -> X1wX2w",
        "wX1wX2 -> wX1wX2",
        "wX1wX2w -> *",
    )
    """What `pattern` removes. `w` is a run of words, `X1` a gap, and `*` anything."""

    @model_validator(mode="before")
    @classmethod
    def _default_to_cutoff_of_method(cls, given: Any) -> Any:
        if not isinstance(given, dict):
            return given
        return {"cutoffs": [_DEFAULT_CUTOFFS.get(str(given.get("method")), 1.0)]} | given

    @property
    def is_chosen_on_dev(self) -> bool:
        return len(set(self.cutoffs)) > 1


SUFFIXES: dict[str, dict[str, Any]] = {
    "fisher": {"pruning": {"method": "fisher"}},
    "pattern": {"pruning": {"method": "pattern"}},
    "mincount": {"pruning": {"method": "count"}},
    "entropy": {"pruning": {"method": "entropy"}},
    "greedy": {"induction": {"method": "greedy"}},
    "vb": {"induction": {"method": "vb"}},
    "vb-pruned": {
        "induction": {"method": "vb"},
        "pruning": {"method": "count", "cutoffs": [0, 1e-8, 1e-5, 0.001, 0.1, 0.5, 1]},
    },
}
"""What these endings of a system's name set."""

ROOTS: dict[str, dict[str, Any]] = {
    name: {"grammar": {"kind": "hiero", "gaps": 1}, "search": {"decoder": "cky"}} | SUFFIXES[name]
    for name in ("greedy", "vb", "vb-pruned")
}
"""The paper's systems."""
