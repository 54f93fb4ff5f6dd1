"""The record of a tuning run."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Iteration:
    """One decoding of the dev set, and the optimisation after it. Times are CPU seconds."""

    iteration: int
    """Counted from 1."""
    weights: dict[str, float]
    dev_bleu: float
    new_entries: int
    entries: int
    decode_seconds: float
    optimize_seconds: float = 0.0
    promised_bleu: float | None = None
    """What the merged lists give for `next_weights`."""
    next_weights: dict[str, float] | None = None
    promised_gain: float | None = None
    """Over where the optimiser began, in smoothed BLEU if that is on."""
    step: float | None = None
    """How far `next_weights` are from where the optimiser began, as a share of their norm."""
    stopped: str | None = None
    """Why the run ends here, if it does."""


def best_of(iterations: list[Iteration]) -> Iteration:
    return max(iterations, key=lambda iteration: iteration.dev_bleu)
