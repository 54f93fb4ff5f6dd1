"""Truecasing and recasing, from how the training text writes words inside a sentence."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import chain, repeat
from typing import Self

_SENTENCE_ENDS = frozenset(".!?。！？")
_MIN_EVIDENCE = 2


class CaseModel:
    def __init__(
        self, forms: Iterable[str], in_context: Mapping[str, str], capitalizes: bool
    ) -> None:
        """`forms` holds each word as it is usually written.

        `in_context` has exceptions, with keys like `new before york` and `house after white`.
        `capitalizes` tells whether sentences start with a capital.
        """
        self.forms = {form.lower(): form for form in forms}
        self.in_context = dict(in_context)
        self.capitalizes = capitalizes

    @classmethod
    def learn(cls, sentences: Sequence[Sequence[str]]) -> Self:
        inner = [_without_starts(words) for words in sentences]
        counts = Counter(chain.from_iterable(inner))
        # The most frequent form comes last and wins; lower case wins a tie.
        by_frequency = sorted(counts, key=lambda form: (counts[form], form))
        forms = {form.lower(): form for form in by_frequency if form.lower() != form.upper()}
        exceptions = _learn_exceptions(sentences, inner, forms)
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
        padded = ["", *words, ""]
        cased = []
        for index, word in enumerate(words):
            usual = self.forms.get(word) or typed_forms.get(word, word)
            before = self.in_context.get(f"{word} before {padded[index + 2]}")
            after = self.in_context.get(f"{word} after {padded[index]}")
            cased.append(before or after or usual)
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


def _without_starts(words: Sequence[str]) -> list[str]:
    """With blanks for the words whose place decides their case."""
    inner = list(words)
    for index in _sentence_starts(words):
        inner[index] = ""
    return inner


def _learn_exceptions(
    sentences: Sequence[Sequence[str]], inner: Sequence[Sequence[str]], forms: Mapping[str, str]
) -> dict[str, str]:
    """The neighbours beside which another form of a word clearly outnumbers its usual one."""

    def occurrences() -> Iterator[tuple[str, str, str]]:
        for words, inner_words in zip(sentences, inner, strict=True):
            neighbours = list(map(str.lower, words))
            yield from zip(inner_words, repeat("before"), neighbours[1:])
            yield from zip(inner_words[1:], repeat("after"), neighbours)

    # Counting all bigrams would take much memory, so the few that matter are found first.
    unusual = {form for form in set(chain(*inner)) if forms.get(form.lower(), form) != form}
    rivals = Counter(seen for seen in occurrences() if seen[0] in unusual)
    usual_of = {seen: (forms[seen[0].lower()], *seen[1:]) for seen in rivals}
    usual = Counter(filter(set(usual_of.values()).__contains__, occurrences()))
    return {
        " ".join(seen).lower(): seen[0]
        for seen in sorted(rivals, key=lambda seen: (rivals[seen], seen))
        if rivals[seen] - usual[usual_of[seen]] >= _MIN_EVIDENCE
    }
