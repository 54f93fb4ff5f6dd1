"""Settings of weight tuning."""

from typing import Literal, Self

from pydantic import Field

from lrhiero.config.base import Settings
from lrhiero.config.search import SearchSettings

Optimizer = Literal["mert", "mira", "pro"]


class TuningSettings(Settings):
    """How a system's weights are fitted to the dev set."""

    optimizer: Optimizer = "mert"
    """Minimum error rate training, k-best batch MIRA, or pairwise ranking optimisation."""
    runs: int = Field(default=1, ge=1, le=100)
    """Independent tuning runs of each system, with consecutive seeds."""
    seed: int = Field(default=1, ge=0)
    """The seed of the first run."""
    nbest: int = Field(default=100, ge=2, le=10_000)
    """Distinct translations taken for each dev sentence in an iteration."""
    max_iterations: int = Field(default=10, ge=1, le=1000)
    """The most times that the dev set is decoded."""
    pop_limit: int | None = Field(default=100, ge=1, le=10_000_000)
    """The pop limit while tuning, if it is below the system's own; null for the system's own."""
    smoothing: bool = True
    """Judge steps by smoothed BLEU. `mert` searches round its summit, and averages its restarts."""
    restarts: int = Field(default=20, ge=0, le=1000)
    """Random starting points beside the current weights (mert)."""
    min_gain: float = Field(default=0.02, ge=0)
    """Stop after two steps in a row that neither gain nor promise this much, or hardly move."""

    def for_run(self, run: int) -> Self:
        """The settings of one run, counted from 0. They don't change with the number of runs."""
        return self.model_copy(update={"runs": 1, "seed": self.seed + run})

    def narrow(self, search: SearchSettings) -> SearchSettings:
        """The search while tuning: no wider than the system's, and with lists in score order."""
        pop_limit = min(search.pop_limit, self.pop_limit or search.pop_limit)
        return search.model_copy(update={"pop_limit": pop_limit, "mbr": 0})
