"""What sets a filtered grammar apart in a model: the text that it was made for."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

if TYPE_CHECKING:
    from lrhiero.grammar.filtered.whole import WholeGrammar

SENTENCES = "filtered-to.txt"


@dataclass(frozen=True)
class Filtering:
    """What packing needs beside the kept rules."""

    sets: list[str]
    sentences: list[list[str]]
    whole: "WholeGrammar"
    node_filter: NDArray[np.uint64] | None
    """That of the whole grammar, if search could tell it from that of the kept rules."""


class FilteredText:
    """The prepared sentences for which a model has all its rules."""

    def __init__(self, grammar: Path, described: dict[str, Any]) -> None:
        self.path = grammar / SENTENCES
        self._sets = ", ".join(described["sets"])

    def __str__(self) -> str:
        return f"this model is filtered to the sets of its experiment ({self._sets})"

    def holds(self, words: Sequence[str]) -> bool:
        """Whether the words are one of the sentences, or a stretch of one."""
        line = f" {' '.join(words)} "
        return not words or line in self._lines or any(line in each for each in self._lines)

    @cached_property
    def _lines(self) -> set[str]:
        return {f" {line} " for line in self.path.read_bytes().decode(errors="replace").split("\n")}
