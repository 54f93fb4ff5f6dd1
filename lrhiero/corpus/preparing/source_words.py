"""What the training text tells of source words, by which new text is read and its case is kept."""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from functools import cached_property
from itertools import chain
from typing import Self

from lrhiero.config.languages import base_language
from lrhiero.corpus.preparing.letters import Letters, is_in_capitals
from lrhiero.corpus.preparing.protecting.accelerators import MarkedWord
from lrhiero.corpus.preparing.word_caches import word_cache

MAX_FORMS = 20_000
"""Only the most frequent words are kept."""

_PERCENT_SIGN_FIRST = frozenset(("tr", "az", "eu"))
_LONGEST_ACRONYM = 6
_ACRONYM_SHARE = 0.3
"""Of the count of the word's usual form: `US` is an acronym beside `us`, and `NOT` is none."""


class SourceWords:
    def __init__(
        self,
        language: str,
        forms: Iterable[str] = (),
        acronyms: Iterable[str] = (),
        adapted: Iterable[str] = (),
        translated: Iterable[str] = (),
    ) -> None:
        """`forms` holds words as they are usually written.

        `adapted` has those that the target language writes in another case, as German `Name`.
        `translated` has those that look like literals and are none, as `R&D`.
        """
        self.language, self.forms = language, list(forms)
        self.acronyms, self.adapted = frozenset(acronyms), frozenset(adapted)
        self.translated = frozenset(translated)
        self._letters = Letters(language)

    @classmethod
    def learn(
        cls,
        language: str,
        pairs: Sequence[tuple[Sequence[str], Sequence[str]]],
        translated: Iterable[str],
    ) -> Self:
        letters = Letters(language)
        seen = Counter(chain.from_iterable(source for source, _ in pairs))
        first = Counter(source[0] for source, _ in pairs)
        in_target = list(set(chain.from_iterable(target for _, target in pairs)))
        lower_of = dict(zip(in_target, letters.lower_all(in_target), strict=True))
        lowered = set(lower_of.values())
        lower_of_shared = {
            form: lower
            for form, lower in zip(seen, letters.lower_all(list(seen)), strict=True)
            if lower in lowered and form.upper() != lower
        }
        kept: list[str] = []
        changed: list[str] = []
        for source, target in pairs:
            form_of = {lower_of_shared[f]: f for f in filter(lower_of_shared.__contains__, source)}
            if in_both := form_of.keys() & map(lower_of.__getitem__, target):
                shared = set(map(form_of.__getitem__, in_both))
                kept += (same := shared.intersection(target[1:]))
                changed += shared - same
        # The form that is most frequent after a sentence's first word comes last, and wins.
        by_use = sorted(seen, key=lambda form: (seen[form] - first[form], seen[form], form))
        usual = dict(zip(letters.lower_all(by_use), by_use, strict=True))
        words = sorted(usual.values(), key=lambda form: (-seen[form], form))
        acronyms = [
            form
            for form in seen
            if len(form) <= _LONGEST_ACRONYM
            and is_in_capitals(form)
            and seen[form] >= _ACRONYM_SHARE * seen[usual[letters.lower(form)]]
        ]
        adapted = Counter(changed) - Counter(kept)
        return cls(language, sorted(words[:MAX_FORMS]), acronyms, adapted, translated)

    def to_data(self) -> dict[str, object]:
        sets = {name: sorted(getattr(self, name)) for name in ("acronyms", "adapted", "translated")}
        return {"language": self.language, "forms": self.forms, **sets}

    def knows(self, word: str) -> bool:
        return self.usual_form(word) is not None

    def usual_form(self, word: str) -> str | None:
        """By way of capitals, so that `GRÖSSE` finds `Größe`."""
        return self._by_capitals.get(self._letters.upper(word))

    def is_acronym(self, capitals: str) -> bool:
        return capitals in self.acronyms

    def adapts(self, typed: str, usual_in_target: str) -> bool:
        """Whether the word takes the target language's case when it is carried over."""
        return typed in self.adapted

    def is_copied(self, text: str) -> bool:
        is_percentage = text[:1] == "%" and base_language(self.language) in _PERCENT_SIGN_FIRST
        return text not in self.translated and not is_percentage

    def is_accelerated(self, word: MarkedWord, line: str) -> bool:
        return word.is_accelerated(line, self.knows)

    @cached_property
    def _by_capitals(self) -> dict[str, str]:
        return {self._letters.upper(form): form for form in self.forms}


class GuessedWords(SourceWords):
    """For a model that stores none of this. Only its grammar can be asked whether it has a word."""

    def __init__(self, language: str, count_rules: Callable[[str], int]) -> None:
        super().__init__(language)
        self._count_rules = word_cache(1 << 12)(count_rules)

    def usual_form(self, word: str) -> str | None:
        return next(filter(self._count_rules, (word.lower(), word.title(), word)), None)

    def is_acronym(self, capitals: str) -> bool:
        return len(capitals) <= _LONGEST_ACRONYM // 2

    def adapts(self, typed: str, usual_in_target: str) -> bool:
        return typed[1:] == usual_in_target[1:] == typed[1:].lower() and self.knows(typed)

    def may_respell(self, text: str) -> bool:
        return self._letters.has_dotless_i or "'" in text or "’" in text

    def as_trained(self, token: str, is_lowercased: bool) -> str:
        """Of the spellings that such a model takes for different words, the one it knows best."""
        spellings: list[str] = []
        if len(token) > 1 and ("'" in token or "’" in token):
            spellings += token.replace("’", "'"), token.replace("'", "’")
        if is_lowercased and self._letters.has_dotless_i and token[0] in "iıIİ":
            lower = self._letters.lower(token)
            spellings += lower, self._letters.capitalize(lower)
        counts = {s: self._count_rules(s.lower() if is_lowercased else s) for s in spellings}
        return max(counts, key=counts.__getitem__) if any(counts.values()) else token
