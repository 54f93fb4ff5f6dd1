"""Frequency-based compound splitting (Koehn and Knight, 2003).

A word is cut into the known words whose counts have the highest geometric mean. The word itself
is one of the candidates, so a compound that is more frequent than its parts stays whole.
"""

import math
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Self

from lrhiero.corpus.preparing.word_caches import word_cache

FILLERS = ("", "s", "es")
"""What may stand between two parts, as in Aktion|s|plan."""
MIN_PART_LENGTH = 4
"""With the paper's three letters, articles and prefixes are cut off ordinary words."""
MAX_PARTS = 4
MAX_WORD_LENGTH = 60


class CompoundSplitter:
    def __init__(self, counts: Mapping[str, int]) -> None:
        """`counts` has each word once, in the form that parts are to be given in."""
        self.counts = dict(counts)
        self._forms = {form.lower(): form for form in counts}
        self.split = word_cache(1 << 17)(self._split_uncached)

    @classmethod
    def learn(cls, sentences: Iterable[Sequence[str]]) -> Self:
        seen = Counter(word for words in sentences for word in words if _may_be_part(word))
        forms: dict[str, str] = {}
        counts: Counter[str] = Counter()
        for form, count in sorted(seen.items(), key=lambda item: (-item[1], item[0])):
            counts[forms.setdefault(form.lower(), form)] += count
        # A word that was seen once is as likely to be a misprint as a part.
        return cls({form: count for form, count in counts.items() if count > 1})

    def to_data(self) -> dict[str, object]:
        return {"counts": self.counts}

    def _split_uncached(self, word: str) -> tuple[str, ...]:
        if not _may_be_part(word):
            return (word,)
        best = max(self._coverings(word.lower(), MAX_PARTS), key=self._rank, default=())
        return best if len(best) > 1 else (word,)

    def _coverings(self, letters: str, max_parts: int) -> Iterator[tuple[str, ...]]:
        if letters in self._forms:
            yield (self._forms[letters],)
        if max_parts == 1:
            return
        for end in range(MIN_PART_LENGTH, len(letters) - MIN_PART_LENGTH + 1):
            if first := self._forms.get(letters[:end]):
                for filler in FILLERS:
                    if letters.startswith(filler, end):
                        rests = self._coverings(letters[end + len(filler) :], max_parts - 1)
                        yield from ((first, *rest) for rest in rests)

    def _rank(self, parts: tuple[str, ...]) -> tuple[float, int]:
        log_mean = sum(math.log(self.counts[part]) for part in parts) / len(parts)
        return round(log_mean, 9), -len(parts)


def _may_be_part(word: str) -> bool:
    return MIN_PART_LENGTH <= len(word) <= MAX_WORD_LENGTH and word.isalpha()
