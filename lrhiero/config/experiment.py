"""An experiment: a config with its system names and sweeps spelled out."""

from typing import Annotated
from unicodedata import category

from pydantic import AfterValidator, Field

from lrhiero.config.base import Settings
from lrhiero.config.corpus import Pairs
from lrhiero.config.system import System


def _is_visible(name: str) -> str:
    if not name.strip() or any(category(letter) in ("Cc", "Cs", "Zl", "Zp") for letter in name):
        raise ValueError("a name cannot be blank or hold control characters")
    return name


Name = Annotated[str, AfterValidator(_is_visible)]


class WorkflowResources(Settings):
    """How work is divided into jobs. Results never depend on it."""

    memory_mb: int = Field(default=2000, ge=200)
    """What a job holds in memory before it spills to disk."""
    threads: int | None = Field(default=None, ge=1)
    """Threads for each job. By default the cores are divided among the systems."""
    shards: int = Field(default=1, ge=1, le=1000)
    """The number of jobs that alignment and extraction are each split into."""


class Experiment(Settings):
    """Each system is trained on every pair, or on those that it names."""

    name: Name = "experiment"
    """Outputs go to results/NAME/ and reports/NAME/."""
    pairs: Pairs = Field(min_length=1)
    """The corpora, by names such as `de-en`."""
    systems: tuple[System, ...] = Field(min_length=1)
    baseline: str | None = None
    """The system that the others are tested against. By default the first."""
    resources: WorkflowResources = WorkflowResources()

    @property
    def baseline_name(self) -> str:
        return self.baseline or self.systems[0].name

    def systems_on(self, pair: str) -> list[System]:
        return [system for system in self.systems if system.runs_on(pair)]
