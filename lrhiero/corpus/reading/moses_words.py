"""How Moses spells words: `&apos;s` for `'s`, and `the|DT` with a factor."""

import re
from collections import Counter
from collections.abc import Iterable

ENTITIES = {
    **{"&amp;": "&", "&apos;": "'", "&quot;": '"', "&lt;": "<", "&gt;": ">"},
    **{"&#124;": "|", "&#91;": "[", "&#93;": "]"},
    **{"&bar;": "|", "&bra;": "[", "&ket;": "]"},  # Of its early versions.
}
ENTITY = re.compile("|".join(ENTITIES))

_AGREEMENT = 0.95


def without_entities(text: str) -> str:
    return ENTITY.sub(lambda found: ENTITIES[found[0]], text)


def count_factors(words: Iterable[str]) -> int:
    """1 unless nearly all words have the same number of parts between bars."""
    counts = Counter(len(parts) if all(parts := word.split("|")) else 1 for word in words)
    return next((n for n, count in counts.items() if count >= _AGREEMENT * counts.total()), 1)


def first_factor(word: str) -> str:
    return word.partition("|")[0] or word
