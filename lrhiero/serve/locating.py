"""Where the words of search are in the text that a user sees."""

import unicodedata
from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Sequence
from difflib import SequenceMatcher

import regex

from lrhiero.corpus.preparing.protecting.literals import BREAK, CLASSES
from lrhiero.corpus.preparing.side import SPACE
from lrhiero.corpus.reading.moses_words import without_entities
from lrhiero.decode.results import Span

_MOST_COMPARED = 3000
"""Characters. The comparison is quadratic, so longer texts are matched word by word."""
_GAPS = (BREAK, SPACE)
_CHARACTER = regex.compile(r"(?!\s)\X")
_WORD = regex.compile(r"[^\s\x1c-\x1f]+")  # As `str.split` cuts.


def locate(words: Sequence[str], text: str) -> list[Span]:
    """The characters of each word, in order and apart. A word that the text lacks has none.

    The text differs from the words in case, spaces and markup. A class token takes what lies
    between its neighbours.
    """
    if without_entities(text).lower().split() == [without_entities(w).lower() for w in words]:
        return [found.span() for found in _WORD.finditer(text)]
    spelt = ["" if word in CLASSES or word in _GAPS else _plain(word) for word in words]
    owners = [at for at, letters in enumerate(spelt) for _ in letters]
    seen = [(c, each.span()) for each in _CHARACTER.finditer(text) for c in _plain(each[0])]
    found: dict[int, Span] = {}
    for own, other in _matches(spelt, "".join(letter for letter, _ in seen)):
        start, end = seen[other][1]
        found[owners[own]] = found.get(owners[own], (start, end))[0], end

    spans: list[Span] = []
    known = list(found)
    for at, word in enumerate(words):
        after = spans[-1][1] if spans else 0
        start, end = found.get(at, (after, after))
        if at not in found and word not in _GAPS:
            following = bisect_right(known, at)
            is_last = following == len(known)
            rest = range(at + 1, len(words) if is_last else known[following])
            is_alone = all(words[other] in _GAPS for other in rest)
            before = len(text) if is_last else found[known[following]][0]
            if parts := [part.span() for part in _WORD.finditer(text, after, max(after, before))]:
                start, end = parts[0][0], parts[-1 if is_alone else 0][1]
        spans.append((max(start, after), max(end, after)))
    return spans


def split_positions(words: Sequence[str], text: str) -> list[range]:
    """For each word, the positions in `text.split()` that it is in."""
    parts = [found.span() for found in _WORD.finditer(text)]
    starts, ends = [start for start, _ in parts], [end for _, end in parts]
    return [
        range(bisect_right(ends, start), bisect_left(starts, end)) if start < end else range(0)
        for start, end in locate(words, text)
    ]


def _matches(spelt: Sequence[str], letters: str) -> Iterable[tuple[int, int]]:
    """Equal letters, by their places in all of `spelt` and in `letters`."""
    joined = "".join(spelt)
    if joined == letters:
        blocks = [(0, 0, len(joined))]
    elif len(letters) <= _MOST_COMPARED:
        blocks = list(SequenceMatcher(None, joined, letters, autojunk=False).get_matching_blocks())
    else:
        blocks, own, other = [], 0, 0
        for word in spelt:
            if (place := letters.find(word, other, other + len(word) + 200)) >= 0:
                blocks.append((own, place, len(word)))
                other = place + len(word)
            own += len(word)
    return ((own + at, other + at) for own, other, size in blocks for at in range(size))


def _plain(text: str) -> str:
    return text.lower() if text.isascii() else unicodedata.normalize("NFD", text.casefold())
