"""Gibbs sampling of word links. A link is a source position from 1, or 0 for the empty word."""

import numpy as np
from numpy.typing import NDArray

FERTILITIES: int
MAX_JUMP: int

_Sentences = tuple[NDArray[np.int64], NDArray[np.uint32]]

class Sampler:
    def __init__(
        self,
        sources: _Sentences,
        targets: _Sentences,
        links: NDArray[np.uint8],
        lexical_prior: float,
    ) -> None:
        """Take each side as offsets and word numbers, and a first link for each target token."""

    def sweep(
        self,
        draws: NDArray[np.float32],
        jumps: NDArray[np.float32],
        fertility_gains: NDArray[np.float32],
        empty_weight: float,
    ) -> tuple[NDArray[np.uint8], NDArray[np.float32]]:
        """Draw each link anew. Return each target token's likeliest link, and its probability."""

    def tally(self) -> tuple[NDArray[np.int32], NDArray[np.int32]]:
        """The counts of each jump, and of each source word's fertilities, in the links drawn."""
