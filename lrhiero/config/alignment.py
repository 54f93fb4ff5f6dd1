"""Settings of word alignment."""

from typing import Literal

from pydantic import Field

from lrhiero.config.base import Settings

Method = Literal["gibbs", "eflomal", "hmm", "fast_align"]
Heuristic = Literal["grow-diag-final-and", "grow-diag-final", "grow-diag", "intersection", "union"]


class AlignmentSettings(Settings):
    """How training text that comes without alignments is aligned."""

    method: Method = "gibbs"
    """The model that is trained in each direction. All but `gibbs` are Thot's."""
    heuristic: Heuristic = "grow-diag-final-and"
    """How the two directions are combined."""
    prefix_length: int | None = Field(default=None, ge=1)
    """The aligner sees only this many letters of each word; null for whole words."""
    effort: float = Field(default=0.33, gt=0, le=10)
    """For `gibbs` and `eflomal`: the share of eflomal's usual sweeps over the corpus."""
    samplers: int = Field(default=1, ge=1, le=16)
    """How many of their samplers are combined. Each takes as long as the first."""
    seed: int = Field(default=1, ge=0, lt=2**31)
    """The seed of the samplers."""
    part_words: int = Field(default=10_000_000, ge=1)
    """A corpus with more words on both sides together is aligned in parts, which bounds memory."""

    @property
    def uses_thot(self) -> bool:
        return self.method != "gibbs"
