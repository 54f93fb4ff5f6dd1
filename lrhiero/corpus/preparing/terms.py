"""Finding a glossary's terms among the words of a segment."""

from collections.abc import Callable, Iterable, Iterator
from itertools import accumulate, pairwise

from lrhiero.corpus.preparing.detokenizer import is_unspaced
from lrhiero.corpus.preparing.letters import Letters, straighten_apostrophes
from lrhiero.corpus.preparing.passage import Segment, Terms
from lrhiero.corpus.reading.text import encodable, single_spaces
from lrhiero.errors import LrhieroError


class Glossary:
    """A term matches whole words. Its small letters match either case, and capitals only capitals.

    Of overlapping terms the longer wins, and then the one further left. Of those for the same
    words, the one with more capitals wins, and then the one that was listed first.
    """

    def __init__(
        self, pairs: Iterable[tuple[str, str]], letters: Letters, earlier: "Glossary | None" = None
    ) -> None:
        """The terms of an `earlier` glossary count too, as if they were listed last."""
        self._letters, self._earlier = letters, earlier
        self._entries: dict[str, list[tuple[str, str]]] = {}
        self._longest: dict[str, int] = {}
        """By a term's first letter, which ends most searches at once."""
        for number, pair in enumerate(pairs, 1):
            source, target = _checked(pair, number)
            key = self._folded(source)
            self._entries.setdefault(key, []).append((source, target))
            self._longest[key[0]] = max(len(key), self._longest.get(key[0], 0))

    def find(self, segment: Segment) -> Terms:
        chosen: Terms = {}
        taken: set[int] = set()
        for _, start, end, _, target in sorted(self._matches(segment), key=lambda it: it[:4]):
            if taken.isdisjoint(range(start, end)):
                taken.update(range(start, end))
                chosen[start, end] = target
        return dict(sorted(chosen.items()))

    def set_apart(self, tokens: list[str], knows: Callable[[str], bool]) -> list[str]:
        """Where no space parts words, an unknown one is a guess. It is cut at a term's ends."""
        edges = [0, *accumulate(map(len, tokens))]
        inner = {
            at
            for token, (start, end) in zip(tokens, pairwise(edges), strict=True)
            if is_unspaced(token[0]) and token.isalpha() and not knows(token)
            for at in range(start + 1, end)
        }
        if not inner:
            return tokens
        text = "".join(tokens)
        cuts = {*edges, *self._ends_of_terms(text, inner.union(edges))}
        return [text[start:end] for start, end in pairwise(sorted(cuts))]

    def _ends_of_terms(self, text: str, places: set[int]) -> Iterator[int]:
        """Of those with two or more characters, since a single one is a part of many names."""
        for start in places:
            longest = self._longest.get(self._folded(text[start : start + 1])[:1], 0)
            for end in places.intersection(range(start + 2, start + longest + 1)):
                if self._folded(text[start:end]) in self._entries:
                    yield from (start, end)
        if self._earlier:
            yield from self._earlier._ends_of_terms(text, places)

    def _matches(self, segment: Segment) -> Iterator[tuple[int, int, int, int, str]]:
        """Minus its length, its span, minus its number of capitals, and its translation."""
        starts, count = segment.starts, len(segment.words)
        # The parts of a compound share their start, and count as one word.
        firsts = [at for at in range(count) if not at or starts[at] != starts[at - 1]]
        for number, start in enumerate(firsts):
            text, longest = "", self._longest.get(self._folded(segment.typed[start])[:1], 0)
            for at in range(number, len(firsts) if longest else 0):
                first, end = firsts[at], firsts[at + 1] if at + 1 < len(firsts) else count
                text += " " * bool(text and segment.gaps[first]) + segment.typed[first]
                key = self._folded(text)
                if len(key) > longest or _is_code(segment.literals.get(first)):
                    break
                for source, target in self._entries.get(key, ()):
                    if _has_capitals(text, source):
                        yield -len(key), start, end, -sum(map(str.isupper, source)), target
        if self._earlier:
            yield from self._earlier._matches(segment)

    def _folded(self, text: str) -> str:
        return self._letters.lower(straighten_apostrophes(text)).casefold()


def _checked(pair: tuple[str, str], number: int) -> tuple[str, str]:
    if isinstance(pair, str) or len(pair) != 2 or not all(isinstance(s, str) for s in pair):
        raise TypeError(f"term {number} is not a pair of a source and a target text")
    source, target = (single_spaces(encodable(side)).strip() for side in pair)
    source = " ".join(source.split())  # Any kind of space in the text matches.
    if not (source and target):
        raise LrhieroError(f"term {number} has an empty side: {pair!r}")
    return source, target


def _is_code(literal: str | None) -> bool:
    """A placeholder or the like, as against a name such as `iPhone` or `Node.js`."""
    return literal is not None and not literal[0].isalnum()


def _has_capitals(text: str, term: str) -> bool:
    def capitals(of: str) -> list[bool]:
        return [letter.isupper() for letter in of for _ in letter.casefold()]

    pairs = zip(capitals(text), capitals(term), strict=False)
    return text.isupper() or all(has or not needs for has, needs in pairs)
