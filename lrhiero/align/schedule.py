"""How often a sampler sweeps over a corpus."""

from typing import NamedTuple


class Schedule(NamedTuple):
    """The sweeps of each stage. A stage has all the parts of the model that the earlier have."""

    lexicon: int
    jumps: int
    fertilities: int


def schedule_for(pairs: int, effort: float, least: int) -> Schedule:
    """eflomal's, which makes the more sweeps, the smaller the corpus is."""
    sweeps = max(least, round(effort * 5000 / pairs**0.5))
    return Schedule(sweeps // 4, sweeps // 4, sweeps)
