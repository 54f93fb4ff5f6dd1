"""The n-best lists of all iterations, merged."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from lrhiero.decode.results import NBestList
from lrhiero.errors import LrhieroError
from lrhiero.native._tuning import bleu, bleu_statistics

References = Sequence[Sequence[str]]
"""For each sentence, its references as tokens joined by spaces."""


class Entries(NamedTuple):
    """N-best entries, a row each. Tuning needs no text once it has the BLEU statistics."""

    sentence: NDArray[np.int32]
    features: NDArray[np.float32]
    statistics: NDArray[np.float32]

    @classmethod
    def joined(cls, parts: Iterable[Self]) -> Self:
        return cls(*map(np.concatenate, zip(*parts, strict=True)))

    def take(self, rows: NDArray[np.intp]) -> "Entries":
        return Entries._make(column[rows] for column in self)

    def list_starts(self) -> NDArray[np.intp]:
        return np.flatnonzero(np.diff(self.sentence, prepend=-1))

    def first_best_bleu(self) -> float:
        return bleu(self.statistics[self.list_starts()].sum(axis=0, dtype=np.float64).tolist())


def entries_of(lists: Iterable[tuple[int, NBestList]], references: References) -> Entries:
    """Score lists, each given with the number of its sentence, against the references."""
    entries = Entries.joined(
        Entries(
            np.full(len(nbest.texts), sentence, dtype=np.int32),
            nbest.features.astype(np.float32),
            bleu_statistics(nbest.texts, references[sentence]),
        )
        for sentence, nbest in lists
    )
    if (unusable := ~np.isfinite(entries.features).all(axis=1)).any():
        sentence = entries.sentence[unusable][0] + 1
        raise LrhieroError(f"a translation of dev sentence {sentence} has a non-finite feature")
    return entries


class Pool:
    """Entries that differ in sentence, features or statistics: no optimiser sees any more."""

    def __init__(self) -> None:
        self._parts: list[Entries] = []
        self._seen: set[bytes] = set()

    def __len__(self) -> int:
        return len(self._seen)

    def add(self, entries: Entries) -> Entries:
        """Returns those that were new."""
        table = np.column_stack([column.view(np.int32) for column in entries])
        keys = table.view(f"V{table[:1].nbytes}").ravel().tolist() if len(table) else []
        new_rows = []
        for row, key in enumerate(keys):
            if key not in self._seen:
                self._seen.add(key)
                new_rows.append(row)
        self._parts.append(entries.take(np.array(new_rows, dtype=np.intp)))
        return self._parts[-1]

    def merged(self) -> Entries:
        """By sentence, and within a sentence in the order of arrival."""
        entries = Entries.joined(self._parts)
        return entries.take(np.argsort(entries.sentence, kind="stable"))
