"""Finding sentences that differ from given ones in only a few words."""

from collections import defaultdict
from collections.abc import Sequence

Words = tuple[str, ...]
_Entry = tuple[Words, frozenset[str], int]
"""A sentence, the set of its words, and the edits that it tolerates."""


def essential_words(tokens: Sequence[str]) -> Words:
    """Without case and punctuation, unless nothing else is there."""
    return tuple([token.lower() for token in tokens if token[0].isalnum()] or tokens)


class NearDuplicates:
    """A set of sentences that also holds all within `tolerance` edits a word of one of them."""

    def __init__(self, tolerance: float) -> None:
        self._tolerance = tolerance
        # By the length that a near duplicate may have, and by a word that it may share.
        self._index: defaultdict[int, dict[str, set[_Entry]]] = defaultdict(dict)

    def add(self, tokens: Sequence[str]) -> None:
        words = essential_words(tokens)
        edits = int(self._tolerance * len(words))
        entry = words, frozenset(words), edits
        # Of any k + 1 words, one outlasts k edits. Long words are rare, so they find few others.
        for word in sorted(words, key=len, reverse=True)[: edits + 1]:
            for length in range(len(words) - edits, len(words) + edits + 1):
                self._index[length].setdefault(word, set()).add(entry)

    def __contains__(self, tokens: Sequence[str]) -> bool:
        words = essential_words(tokens)
        by_word, vocabulary = self._index[len(words)], set(words)
        entries = set().union(*filter(None, map(by_word.get, vocabulary)))
        for other, other_vocabulary, edits in entries:
            if (
                len(other_vocabulary - vocabulary) <= edits
                and _edit_distance(words, other) <= edits
            ):
                return True
        return False


def _edit_distance(words: Words, others: Words) -> int:
    row = list(range(len(others) + 1))
    for i, word in enumerate(words, 1):
        above, row = row, [i]
        for j, other in enumerate(others):
            row.append(min(above[j] + (word != other), above[j + 1] + 1, row[j] + 1))
    return row[-1]
