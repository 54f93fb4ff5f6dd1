"""Truecasing and recasing, from how the training text writes words inside a sentence."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Self

_SENTENCE_ENDS = frozenset(".!?。！？")
_MIN_EVIDENCE = 2

_Votes = defaultdict[str, Counter[str]]


class CaseModel:
    def __init__(
        self, forms: Iterable[str], in_context: Mapping[str, str], capitalizes: bool
    ) -> None:
        """`forms` holds each word as it is usually written.

        `in_context` has the exceptions, with keys such as `new > york` and `white < house`.
        `capitalizes` tells whether sentences start with a capital.
        """
        self.forms = {form.lower(): form for form in forms}
        self.in_context = dict(in_context)
        self.capitalizes = capitalizes

    @classmethod
    def learn(cls, sentences: Sequence[Sequence[str]]) -> Self:
        votes: _Votes = defaultdict(Counter)
        for words, index in _inner_positions(sentences):
            votes[words[index].lower()][words[index]] += 1
        forms = {word: _winner(counts) for word, counts in votes.items()}

        context_votes: _Votes = defaultdict(Counter)
        for words, index in _inner_positions(sentences):
            if len(votes[words[index].lower()]) > 1:
                for context in _contexts(words, index):
                    context_votes[context][words[index]] += 1
        exceptions = {}
        for context, counts in sorted(context_votes.items()):
            form = _winner(counts)
            if counts[form] - counts[forms[form.lower()]] >= _MIN_EVIDENCE:
                exceptions[context] = form

        initials = [words[index][0] for words in sentences for index in _sentence_starts(words)]
        capitalizes = sum(map(str.isupper, initials)) > sum(map(str.islower, initials))
        return cls(forms.values(), exceptions, capitalizes)

    def to_data(self) -> dict[str, object]:
        return {
            "forms": sorted(self.forms.values()),
            "in_context": self.in_context,
            "capitalizes": self.capitalizes,
        }

    def truecase(self, words: Sequence[str]) -> list[str]:
        """Give the first word of each sentence the form that it has elsewhere."""
        cased = list(words)
        for index in _sentence_starts(words):
            cased[index] = self.forms.get(words[index].lower(), words[index])
        return cased

    def recase(self, words: Sequence[str], typed: Iterable[str] = ()) -> list[str]:
        """Undo lowercasing. A word that is new to the model takes its form in `typed`."""
        typed_forms = {form.lower(): form for form in typed}
        cased = []
        for index, word in enumerate(words):
            usual = self.forms.get(word) or typed_forms.get(word, word)
            exceptions = (self.in_context.get(context) for context in _contexts(words, index))
            cased.append(next(filter(None, exceptions), usual))
        return cased

    def capitalize(self, words: Sequence[str]) -> list[str]:
        """Start each sentence with a capital, but leave words such as `iPhone` alone."""
        cased = list(words)
        for index in _sentence_starts(words):
            if self.capitalizes and words[index].islower():
                cased[index] = words[index][0].title() + words[index][1:]
        return cased


def _sentence_starts(words: Sequence[str]) -> Iterator[int]:
    """The first word or number of the line, and the first after each end of a sentence."""
    at_start = True
    for index, word in enumerate(words):
        if word in _SENTENCE_ENDS:
            at_start = True
        elif at_start and any(letter.isalnum() for letter in word):
            at_start = False
            yield index


def _inner_positions(sentences: Iterable[Sequence[str]]) -> Iterator[tuple[Sequence[str], int]]:
    """Where a word has letters with case, and its case is not forced by its place."""
    for words in sentences:
        starts = set(_sentence_starts(words))
        for index, word in enumerate(words):
            if index not in starts and word.lower() != word.upper():
                yield words, index


def _contexts(words: Sequence[str], index: int) -> Iterator[str]:
    if index + 1 < len(words):
        yield f"{words[index]} > {words[index + 1]}".lower()
    if index > 0:
        yield f"{words[index - 1]} < {words[index]}".lower()


def _winner(counts: Counter[str]) -> str:
    """The most frequent form; lower case wins a tie."""
    return max(counts, key=lambda form: (counts[form], form))
