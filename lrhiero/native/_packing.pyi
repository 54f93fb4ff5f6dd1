"""From the text of grammar and reordering tables to the keys and records of a packed model."""

import numpy as np
from numpy.typing import NDArray

from lrhiero.native.columns import Ragged

class RulePacker:
    rules: int
    """Rules packed so far, and so the index of one that raises ValueError."""
    rules_outside_gnf: int
    max_source_length: int

    def pack(
        self,
        left_hand_sides: Ragged,
        sources: Ragged,
        targets: Ragged,
        alignments: Ragged,
        node_filter: NDArray[np.uint64],
        /,
    ) -> tuple[NDArray[np.uint64], NDArray[np.int64], NDArray[np.uint8]]:
        """Each rule's key and the end of its record, and the records. Marks the filter."""

    def vocabulary(self) -> bytes: ...

def phrase_keys(sources: Ragged, targets: Ragged, /) -> NDArray[np.uint64]: ...
