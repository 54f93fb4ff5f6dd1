"""The exchange algorithm for word classes."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

class Exchange:
    def __init__(
        self,
        first: NDArray[np.int64],
        second: NDArray[np.int64],
        count: NDArray[np.int64],
        class_of_word: Sequence[int],
        classes: int,
    ) -> None:
        """Take distinct bigrams, in which `len(class_of_word)` is the sentence boundary."""

    def sweep(self) -> int:
        """Move each word in turn to its best class, and return how many changed class."""

    def class_of_word(self) -> list[int]: ...
