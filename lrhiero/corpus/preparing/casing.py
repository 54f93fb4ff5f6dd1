"""Truecasing and recasing, from how the training text writes words inside a sentence."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import compress, count, pairwise
from typing import Self

from lrhiero.corpus.preparing.letters import Letters

_SENTENCE_ENDS = frozenset(".!?。！？")
_MIN_EVIDENCE = 2


class CaseModel:
    def __init__(
        self,
        forms: Iterable[str],
        in_context: Mapping[str, str],
        capitalizes: bool,
        language: str | None = None,
    ) -> None:
        """`forms` holds each word as it is usually written.

        `in_context` has exceptions, with keys like `new before york` and `house after white`.
        `capitalizes` tells whether sentences start with a capital.
        """
        self.language, self._letters = language, Letters(language)
        forms = list(forms)
        self.forms = dict(zip(self._letters.lower_all(forms), forms, strict=True))
        self.in_context = dict(in_context)
        self.capitalizes = capitalizes

    @classmethod
    def learn(cls, sentences: Sequence[Sequence[str]], language: str | None = None) -> Self:
        # All sentences in one list, with blanks between them, so that no loop is in Python.
        words, inner, initials = [""], [""], []
        for sentence in sentences:
            inner += *sentence, ""
            for index in sentence_starts(sentence):
                initials.append(sentence[index][0])
                inner[len(words) + index] = ""  # Its place decides its case.
            words += *sentence, ""
        counts, distinct = Counter(inner), list(set(words))
        lower = dict(zip(distinct, Letters(language).lower_all(distinct), strict=True))
        # The most frequent form comes last and wins; lower case wins a tie.
        by_frequency = sorted(counts, key=lambda form: (counts[form], form))
        forms = {lower[form]: form for form in by_frequency if form.lower() != form.upper()}
        usual = {form: forms.get(lower[form], form) for form in counts}
        neighbours = list(map(lower.__getitem__, words))
        exceptions = {
            f"{lower[form]} {place} {neighbour}": form
            for place, own, other in (
                ("before", inner, neighbours[1:]),
                ("after", inner[1:], neighbours),
            )
            for form, neighbour in _exceptions(own, other, usual)
        }
        capitalizes = sum(map(str.isupper, initials)) > sum(map(str.islower, initials))
        return cls(forms.values(), exceptions, capitalizes, language)

    def to_data(self) -> dict[str, object]:
        return {
            "forms": sorted(self.forms.values()),
            "in_context": self.in_context,
            "capitalizes": self.capitalizes,
            "language": self.language,
        }

    def truecase(self, words: Sequence[str]) -> list[str]:
        """Give the first word of each sentence the form that it has elsewhere."""
        cased = list(words)
        for index in sentence_starts(words):
            cased[index] = self.forms.get(self._letters.lower(words[index]), words[index])
        return cased

    def recase(self, words: Sequence[str]) -> list[str]:
        """Undo lowercasing."""
        exception, usual = self.in_context.get, self.forms.get
        return [
            exception(f"{word} before {following}")
            or exception(f"{word} after {previous}")
            or usual(word, word)
            for previous, word, following in zip(
                ["", *words], words, [*words[1:], ""], strict=False
            )
        ]


def sentence_starts(words: Sequence[str]) -> Iterator[int]:
    """The first word or number of the line, and the first after each end of a sentence."""
    ends = compress(count(), map(_SENTENCE_ENDS.__contains__, words))
    for end, next_end in pairwise([-1, *ends, len(words)]):
        for index in range(end + 1, next_end):
            if any(map(str.isalnum, words[index])):
                yield index
                break


def _exceptions(
    words: list[str], neighbours: list[str], usual_form: Mapping[str, str]
) -> Iterator[tuple[str, str]]:
    """The neighbours beside which another form of a word clearly outnumbers its usual one."""
    # Counting all bigrams would take much memory, so the few that matter are found first.
    unusual = {form for form, usual in usual_form.items() if form != usual}
    rivals = Counter(
        compress(zip(words, neighbours, strict=False), map(unusual.__contains__, words))
    )
    usual_of = {seen: (usual_form[seen[0]], seen[1]) for seen in rivals if seen[1]}
    usual = Counter(
        filter(set(usual_of.values()).__contains__, zip(words, neighbours, strict=False))
    )
    for seen in sorted(usual_of, key=lambda seen: (rivals[seen], seen)):
        if rivals[seen] - usual[usual_of[seen]] >= _MIN_EVIDENCE:
            yield seen
