"""Finding sentences that differ from given ones in only a few words."""

from collections import defaultdict
from collections.abc import Sequence

Words = tuple[str, ...]


def essential_words(tokens: Sequence[str]) -> Words:
    """Without case and punctuation, unless nothing else is there."""
    return tuple(token.lower() for token in tokens if token[0].isalnum()) or tuple(tokens)


class NearDuplicates:
    """A set of sentences that also holds all within `tolerance` edits a word of one of them."""

    def __init__(self, tolerance: float) -> None:
        self._tolerance = tolerance
        self._by_word: defaultdict[str, set[Words]] = defaultdict(set)

    def add(self, tokens: Sequence[str]) -> None:
        words = essential_words(tokens)
        # Of any k + 1 words, one outlasts k edits. Long words are rare, so they find few others.
        for word in sorted(words, key=len, reverse=True)[: self._edits(words) + 1]:
            self._by_word[word].add(words)

    def __contains__(self, tokens: Sequence[str]) -> bool:
        words = essential_words(tokens)
        vocabulary = set(words)
        for other in set().union(*(self._by_word.get(word, ()) for word in vocabulary)):
            edits = self._edits(other)
            may_be_near = (
                abs(len(other) - len(words)) <= edits and len(set(other) - vocabulary) <= edits
            )
            if may_be_near and _edit_distance(words, other) <= edits:
                return True
        return False

    def _edits(self, words: Words) -> int:
        return int(self._tolerance * len(words))


def _edit_distance(words: Words, others: Words) -> int:
    row = list(range(len(others) + 1))
    for i, word in enumerate(words, 1):
        above, row = row, [i]
        for j, other in enumerate(others):
            row.append(min(above[j] + (word != other), above[j + 1] + 1, row[j] + 1))
    return row[-1]
