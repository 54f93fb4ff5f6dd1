"""A segment's translation, with each literal in it once and each word traced to its source."""

from collections import Counter, defaultdict
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import filterfalse

from lrhiero.corpus.preparing.passage import Segment
from lrhiero.corpus.preparing.protecting.literals import CLASSES, in_plain_words, is_filled_in_order
from lrhiero.corpus.preparing.protecting.scanning import is_literal
from lrhiero.corpus.preparing.restoring import quotes
from lrhiero.corpus.preparing.side import SPACE

LazyLinks = Callable[[], Sequence[tuple[int, int]]]
"""Gives the links from source to target positions. Most sentences are restored without them."""

_RARE_SIGNS = frozenset("\\$€£¥@^~*#|+=§©®™°")


@dataclass(slots=True)
class _Slot:
    word: str
    sources: set[int]
    literal: int | None = None
    """Its source position."""
    is_term: bool = False


class Draft:
    def __init__(self, segment: Segment, words: Sequence[str], links: LazyLinks) -> None:
        self.segment, self.words, self._links = segment, list(words), links
        self.literals: dict[int, int] = {}
        """The source position of each literal, by its own."""
        self.fixed: dict[int, str] = {}
        """The text of literals and of escaped signs, which nothing may change."""
        self.spaced: set[int] = set()
        """The words that follow a space token."""
        self.terms: set[int] = set()
        """The words that are a whole term each, spelt as in the glossary."""
        if segment.terms:
            self._join_terms()

    def _join_terms(self) -> None:
        texts = {start: text for (start, _), text in self.segment.terms.items()}
        pairs = list(zip(self.words, self._linked, strict=True))
        self.words, self._linked = [], []
        for word, sources in pairs:
            if (text := texts.get(min(sources, default=-1))) is not None:
                if self._linked[-1:] == [sources]:
                    continue
                self.terms.add(len(self.words))
            self.words.append(text or word)
            self._linked.append(sources)

    def settle(self, escapes: Mapping[str, str] | None, has_space_tokens: bool) -> None:
        """Put in each literal that is missing, and take out what must not be made up.

        `escapes` tells how to write each sign that has a meaning in the line, if search adds it.
        Without it nothing is protected.
        """
        instead = {SPACE: ""} if has_space_tokens and SPACE in self.words else {}
        lacks_a_quote = False
        if escapes is not None:
            self._mend_signs()
            instead |= self._made_up(escapes)
            lacks_a_quote = quotes.has_lost_one(self.segment.words, self.words)
        if not (instead or lacks_a_quote) and self._find_plain_literals():
            return

        slots = list(map(_Slot, self.words, self._linked))
        for at in self.terms:
            slots[at].is_term = True
        stand_ins = {self.segment.words[at] for at in self.segment.literals}
        slots = self._with_literals(slots, stand_ins)
        if lacks_a_quote:
            self._add_quotes(slots)
        self.words, self._linked, self.terms = [], [], set()
        for slot in slots:
            at = len(self.words)
            if slot.is_term:
                self.terms.add(at)
            elif slot.literal is not None:
                self.literals[at], self.fixed[at] = (
                    slot.literal,
                    self.segment.literals[slot.literal],
                )
            elif slot.word in stand_ins or instead.get(slot.word) == "":
                if slot.word == SPACE:
                    self.spaced.add(at)
                continue
            elif slot.word in instead:
                self.fixed[at] = instead[slot.word]
            self.words.append(slot.word)
            self._linked.append(slot.sources if slot.literal is None else {slot.literal})

    def _mend_signs(self) -> None:
        """A rare sign is badly aligned. It may become a word, but never a number."""
        source = self.segment.words
        if not (lost := _RARE_SIGNS.intersection(source).difference(self.words)):
            return
        for at, word in enumerate(self.words):
            if any(map(str.isdigit, word)) and word not in source and at not in self.terms:
                linked = [source[i] for i in self._linked[at]]
                if len(linked) == 1 and linked[0] in lost:
                    self.words[at] = linked[0]

    def _made_up(self, escapes: Mapping[str, str]) -> dict[str, str]:
        """What to write for each literal and each sign that the source does not have."""
        instead = {}
        for word in filterfalse(str.isalpha, set(self.words).difference(self.segment.words)):
            if word in CLASSES or is_literal(word):
                plain = in_plain_words(word)
                instead[word] = escapes.get(plain, plain)
            elif word[0] in escapes and not word.strip(word[0]):
                instead[word] = escapes[word] if len(word) == 1 else ""
        return instead

    def _find_plain_literals(self) -> bool:
        """Whether each literal's word is once on either side, so that no link is needed."""
        source, literals = self.segment.words, self.segment.literals
        if any(source.count(source[i]) != 1 or self.words.count(source[i]) != 1 for i in literals):
            return False
        if sum(map(is_filled_in_order, literals.values())) > 1:
            return False
        self.literals = {self.words.index(source[i]): i for i in literals}
        self.fixed = {at: literals[i] for at, i in self.literals.items()}
        return True

    def _with_literals(self, slots: list[_Slot], stand_ins: set[str]) -> list[_Slot]:
        words, literals = self.segment.words, self.segment.literals
        waiting = dict.fromkeys(literals)
        unclaimed: defaultdict[str, list[_Slot]] = defaultdict(list)
        for slot in slots:
            if slot.word in stand_ins and not slot.is_term:
                linked = (at for at in slot.sources if at in waiting and words[at] == slot.word)
                slot.literal = min(linked, default=None)
                if slot.literal is None:
                    unclaimed[slot.word].append(slot)
                else:
                    del waiting[slot.literal]
        for at in list(waiting):
            if unclaimed[words[at]]:
                unclaimed[words[at]].pop(0).literal = at
                del waiting[at]
        for at in waiting:
            slots = _with_missing(slots, _Slot(words[at], {at}, at), at)
        # A program fills these in from left to right, and may crash if their types change places.
        in_order = [
            slot
            for slot in slots
            if slot.literal is not None and is_filled_in_order(literals[slot.literal])
        ]
        for slot, at in zip(in_order, sorted(slot.literal or 0 for slot in in_order), strict=True):
            slot.literal = at
        return slots

    def _add_quotes(self, slots: list[_Slot]) -> None:
        """Each takes the place of a mark that it was mistaken for, or goes beside its word."""
        words = self.segment.words
        kept = {i for slot in slots if slot.word in quotes.QUOTES for i in slot.sources}
        for source, opens in quotes.roles_in(self.segment).items():
            target = [slot.word for slot in slots]
            if words[source] not in quotes.DOUBLE_QUOTES or source in kept:
                continue
            if not quotes.has_lost_one(words, target):
                return
            added = _Slot(quotes.mark_to_match(target, opens), {source})
            mistaken = (at for at, slot in enumerate(slots) if slot.sources == {source})
            at = next((at for at in mistaken if target[at] in "-–—`"), None)
            if at is not None:
                slots[at] = added
            else:
                slots.insert(
                    _before_next(slots, source) if opens else _after_last(slots, source), added
                )

    @cached_property
    def _linked(self) -> list[set[int]]:
        linked: list[set[int]] = [set() for _ in self.words]
        for source, target in self._links():
            linked[target].add(source)
        for at, source in self.literals.items():
            linked[at] = {source}
        return linked

    @cached_property
    def origins(self) -> dict[int, int]:
        """For each word that the source has too, its place there. Equal words go in their order.

        Whether it was really carried over, or is there by chance, is told by `carried_from`.
        """
        origins, source = dict(self.literals), self.segment.words
        shared = set(source).intersection(self.words)
        places: dict[str, list[int]] = {word: [] for word in shared}
        for at in reversed(range(len(source))):
            if source[at] in shared:
                places[source[at]].append(at)
        for at, word in enumerate(self.words):
            if word in shared and at not in self.fixed:
                origins[at] = places[word].pop() if len(places[word]) > 1 else places[word][0]
        return origins

    @cached_property
    def all_kept(self) -> set[str]:
        """The words that are here as often as in the source, so that `origins` is no guess."""
        return {
            word for word, _ in Counter(self.words).items() & Counter(self.segment.words).items()
        }

    def carried_from(self, at: int) -> int | None:
        """The source of a word in `origins`, unless the links show that it translates another."""
        words, origin = self.segment.words, self.origins[at]
        if not self._linked[at]:
            return None if origin in self._linked_sources else origin
        return min((i for i in self._linked[at] if words[i] == self.words[at]), default=None)

    @cached_property
    def _linked_sources(self) -> set[int]:
        return set().union(*self._linked)

    @cached_property
    def sources(self) -> list[set[int]]:
        """The source positions that each word is linked to."""
        sources = list(self._linked)
        for at, origin in self.origins.items():
            if not sources[at] and origin not in self._linked_sources:
                sources[at] = {origin}
        return sources

    @cached_property
    def targets(self) -> list[list[int]]:
        """The positions that each source word is linked to, in order."""
        targets: list[list[int]] = [[] for _ in self.segment.words]
        for at, sources in enumerate(self.sources):
            for source in sources:
                targets[source].append(at)
        return targets

    def is_word(self, at: int) -> bool:
        return at in self.literals or is_word(self.words[at])


def is_word(token: str) -> bool:
    """As against a mark."""
    return token[0].isalnum() or any(map(str.isalnum, token))


def _with_missing(slots: list[_Slot], missing: _Slot, source: int) -> list[_Slot]:
    """In place of what the literal was translated as, or else after its left neighbour."""
    own = [at for at, slot in enumerate(slots) if slot.sources == {source} and slot.literal is None]
    if own:
        return [missing if at == own[0] else s for at, s in enumerate(slots) if at not in own[1:]]
    place = _after_last(slots, source)
    return [*slots[:place], missing, *slots[place:]]


def _after_last(slots: list[_Slot], source: int) -> int:
    """The place after the translation of the nearest source word on the left."""
    before = ((i, at) for at, slot in enumerate(slots) for i in slot.sources if i < source)
    return max(before, default=(0, -1))[1] + 1


def _before_next(slots: list[_Slot], source: int) -> int:
    after = ((i, at) for at, slot in enumerate(slots) for i in slot.sources if i > source)
    place = min(after, default=(0, len(slots)))[1]
    # An article or the like, which translates nothing, goes with the word that follows it.
    while place and not slots[place - 1].sources and is_word(slots[place - 1].word):
        place -= 1
    return place
