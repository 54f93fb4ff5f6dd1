"""A compiled edit distance for sacreBLEU's TER, which in Python can take longer than training.

sacreBLEU still searches for the shifts, and its scores stay the same.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from itertools import repeat

from lrhiero.native._edits import edit_path

_BEAM_WIDTH = 25
"""Tercom's."""


class _EditDistance:
    def __init__(self, reference: list[str]) -> None:
        self._numbers = {word: number for number, word in enumerate(reference)}
        self._reference = [self._numbers[word] for word in reference]

    def __call__(self, output: list[str]) -> tuple[int, str]:
        numbered = list(map(self._numbers.get, output, repeat(-1)))
        return edit_path(numbered, self._reference, _BEAM_WIDTH)


@contextmanager
def compiled_edit_distance() -> Iterator[None]:
    from sacrebleu.metrics import lib_ter

    names = vars(lib_ter)
    original, names["BeamEditDistance"] = names["BeamEditDistance"], _EditDistance
    try:
        yield
    finally:
        names["BeamEditDistance"] = original
