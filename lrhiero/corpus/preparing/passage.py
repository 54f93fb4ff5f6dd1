"""A line as search takes it, with all that is needed to make text of its translation."""

from bisect import bisect_left, bisect_right
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate, chain, pairwise

from lrhiero.corpus.preparing.letters import is_in_capitals
from lrhiero.corpus.preparing.protecting.layout import Literal, Stretch
from lrhiero.corpus.preparing.protecting.literals import BREAK, CODE, MASK
from lrhiero.corpus.preparing.side import Side
from lrhiero.corpus.preparing.source_words import GuessedWords, SourceWords

StandIn = Callable[[Literal], str]
"""Gives the word that search sees for a literal."""

Recut = Callable[[list[str]], list[str]]
"""Cuts some of the tokeniser's tokens further."""

Terms = dict[tuple[int, int], str]
"""The translation that each span of words must get, from left to right."""


class Segment:
    """The words of one stretch. All positions count `words`."""

    def __init__(
        self,
        stretch: Stretch,
        side: Side,
        known: SourceWords | None,
        stand_in: StandIn | None,
        recut: Recut | None = None,
    ) -> None:
        """Without `stand_in` nothing is protected."""
        self.stretch, text = stretch, side.unify(stretch.text)
        tokens = side.tokenizer.tokenize(text) if side.tokenizer else side.tokenize(text)
        tokens = recut(tokens) if recut else tokens
        self.starts: list[int] = []
        """Of each word in the stretch's text."""
        self.gaps: list[str] = []
        """The white space before each word."""
        self.typed, ends, end = [], [], 0
        for token in tokens:
            self.starts.append(start := text.index(token, end))
            self.gaps.append(text[end:start])
            ends.append(end := start + len(token))
            self.typed.append(stretch.text[start:end])
        self.literals: dict[int, str] = {}
        self.parts: set[int] = set()
        """The words that were cut out of a compound."""
        self.terms: Terms = {}

        if stretch.literals and stand_in:
            masks = (at for at, token in enumerate(tokens) if token == MASK)
            for at, literal in zip(masks, stretch.literals, strict=True):
                tokens[at] = stand_in(literal)
                self.typed[at] = self.literals[at] = literal.text
        if known:
            self._respell(tokens, side, known, protects=stand_in is not None)
        self.words = side.normalize_case(tokens)
        if side.splitter:
            ends = self._split_compounds(side, ends)

        last = len(ends) - 1
        self.enclosures = [
            pair._replace(
                start=bisect_right(ends, pair.start), end=bisect_left(self.starts, pair.end)
            )
            for pair in stretch.enclosures
        ]
        self.accelerators = [
            key._replace(at=min(bisect_right(ends, key.at), last)) for key in stretch.accelerators
        ]

    def set_terms(self, terms: Terms) -> None:
        """A term's translation takes the place of any literal in it."""
        self.terms = terms
        for at in (at for span in terms for at in range(*span) if at in self.literals):
            self.words[at] = "_".join(self.literals.pop(at).split())

    @property
    def is_lowercase(self) -> bool:
        return self.stretch.text.islower()

    @property
    def is_uppercase(self) -> bool:
        return self.stretch.text.replace("ß", "").isupper()

    @property
    def capitals(self) -> list[int]:
        """The words without a small letter. `ß` has no capital in common use."""
        return [at for at, typed in enumerate(self.typed) if typed.replace("ß", "").isupper()]

    def _respell(self, tokens: list[str], side: Side, known: SourceWords, protects: bool) -> None:
        """Find the words that the model would not know, or would mistake, for their spelling."""
        for at, token in enumerate(tokens):
            if token[1:].islower() or len(token) < 2 or at in self.literals:
                continue
            if is_in_capitals(token) and not known.is_acronym(token):
                usual = known.usual_form(token)
                if usual and (side.casing != "lowercase" or "ß" in usual):
                    tokens[at] = usual
            elif (
                protects and _is_camel_case(token) and known.usual_form(token) not in (None, token)
            ):
                tokens[at], self.literals[at] = CODE, self.typed[at]  # `mW` is not `MW`.
        if isinstance(known, GuessedWords) and known.may_respell(self.stretch.text):
            for at in set(range(len(tokens))).difference(self.literals):
                tokens[at] = known.as_trained(tokens[at], side.casing == "lowercase")

    def _split_compounds(self, side: Side, ends: list[int]) -> list[int]:
        split = list(map(side.split, self.words))
        firsts = [0, *accumulate(map(len, split))]
        owners = [at for at, parts in enumerate(split) for _ in parts]
        self.words = list(chain.from_iterable(split))
        self.parts = {at for at, owner in enumerate(owners) if len(split[owner]) > 1}
        self.literals = {firsts[at]: text for at, text in self.literals.items()}
        self.gaps = [self.gaps[own] if at == firsts[own] else " " for at, own in enumerate(owners)]
        self.typed = [self.typed[owner] for owner in owners]
        self.starts = [self.starts[owner] for owner in owners]
        return [ends[owner] for owner in owners]


@dataclass(frozen=True)
class Passage:
    line: str
    frame: list[str]
    """What stands before, between and after the segments, as it was typed."""
    segments: list[Segment]

    @cached_property
    def words(self) -> list[str]:
        """What search translates."""
        return [word for segment in self.segments for word in (BREAK, *segment.words)][1:]

    @property
    def terms(self) -> Terms:
        """With spans of `words`."""
        terms: Terms = {}
        first = 0
        for segment in self.segments:
            terms |= {(first + i, first + j): text for (i, j), text in segment.terms.items()}
            first += len(segment.words) + 1
        return terms

    @property
    def has_marks(self) -> bool:
        return [segment.stretch.text for segment in self.segments] != [self.line]

    def spelling(self) -> list[str]:
        """The line cut into a piece for each of `words`, marks and all, as a parser saw it."""
        starts = []
        for segment in self.segments:
            offsets = [segment.stretch.offset_in_line(start) for start in segment.starts]
            starts += offsets[:1] + offsets  # A break is an empty piece.
        cuts = [0, *starts[2:], len(self.line)] if starts else []
        return [self.line[start:end] for start, end in pairwise(cuts)]


def _is_camel_case(token: str) -> bool:
    # `LeserInnen` is a German form for all genders.
    is_mixed = token.isalnum() and token[1:] != token[1:].lower() and not token.isupper()
    return is_mixed and not token.endswith(("In", "Innen"))
