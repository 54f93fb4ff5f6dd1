"""Settings of the three searches."""

from typing import Literal, Self

from pydantic import Field, model_validator

from lrhiero.config.base import Settings

MAX_SENTENCE_LENGTH = 1000
"""The most words that the core takes in one piece."""

_CKY_SPAN = 10


class SearchSettings(Settings):
    """How a model searches. A setting of another decoder is ignored."""

    decoder: Literal["lr", "cky", "phrase"] = "lr"
    """Left-to-right over a GNF grammar, CKY, or phrase-based stack decoding."""
    pruning: Literal["cube", "beam"] = "cube"
    """Cube pruning, or Watanabe's beam search over all expansions (lr, phrase)."""
    pop_limit: int = Field(default=500, ge=1, le=10_000_000)
    """Hypotheses popped for each stack or chart cell; the beam size in beam search."""
    threshold: float | None = Field(default=None, gt=0, le=1000)
    """Drop a hypothesis that is this far below the best of its stack or chart cell, measured as a
    natural log probability of the language model."""
    queue_diversity: int = Field(default=1, ge=1, le=10_000)
    """Candidates that each cube puts in the queue at the start."""
    translations_per_source: int = Field(default=20, ge=1, le=60_000)
    """Rules kept for each source side."""
    orientations: Literal["none", "shift-reduce", "nguyen-vogel", "previous-phrase"] = "none"
    """How the reordering model is applied (lr, phrase)."""
    right_boundary: Literal["none", "ab", "abc"] = "none"
    """The types of rule that may leave the right end of their span for later (lr)."""
    trailing_gaps: bool = True
    """Use the rules whose source side ends with a gap. Most have a twin without it, to which glue
    or `right_boundary` adds one (lr)."""
    boundary_as_glue: bool = False
    """The glue feature counts right-boundary rules too, unlike in the paper (lr)."""
    future_cost: Literal["phrases", "rules"] = "phrases"
    """`rules` also counts rules with gaps, glue, and the distortion still to come (lr, phrase)."""
    lazy_cubes: float = Field(default=0.0, ge=0, le=1)
    """At 0 a cube waits until a bound says that it could win, which changes no result. Towards 1
    it waits on an estimate of its LM score instead, which is faster and may cause search errors."""
    max_span: int | None = Field(default=None, ge=1, le=MAX_SENTENCE_LENGTH)
    """The most source words under one rule, glue apart (lr, cky). By default 10 for `cky`, and any
    number for `lr`."""
    max_jump: int | None = Field(default=None, ge=0, le=MAX_SENTENCE_LENGTH)
    """The most source words that may be put off for later ones (lr). By default any number."""
    distortion_limit: int = Field(default=6, ge=0, le=60)
    """The longest jump between phrases (phrase)."""
    max_sentence_length: int = Field(default=100, ge=2, le=MAX_SENTENCE_LENGTH)
    """A longer sentence is translated in pieces."""
    mbr: int = Field(default=0, ge=0, le=10_000)
    """Choose by minimum Bayes risk among this many best translations; 0 takes the best."""

    @property
    def span_limit(self) -> int:
        if self.decoder == "phrase":
            return MAX_SENTENCE_LENGTH
        return self.max_span or (_CKY_SPAN if self.decoder == "cky" else MAX_SENTENCE_LENGTH)

    @property
    def jump_limit(self) -> int:
        if self.decoder != "lr" or self.max_jump is None:
            return MAX_SENTENCE_LENGTH
        return self.max_jump

    @model_validator(mode="after")
    def _fits_the_decoder(self) -> Self:
        if self.decoder == "cky" and (self.orientations != "none" or self.pruning != "cube"):
            raise ValueError("the cky decoder takes neither a reordering model nor beam search")
        if self.decoder == "phrase" and self.orientations == "nguyen-vogel":
            raise ValueError("nguyen-vogel orientations need the lr decoder")
        return self
