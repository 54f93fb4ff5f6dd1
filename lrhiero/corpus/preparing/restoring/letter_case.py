"""The case of a translation: by the language, but as typed for names, and in capitals for those."""

from collections.abc import Iterator
from functools import cached_property

from lrhiero.corpus.preparing.casing import sentence_starts
from lrhiero.corpus.preparing.letters import Letters, has_caseless_letters, is_in_capitals
from lrhiero.corpus.preparing.restoring.draft import Draft
from lrhiero.corpus.preparing.restoring.quotes import QUOTES
from lrhiero.corpus.preparing.side import Side
from lrhiero.corpus.preparing.source_words import SourceWords

_INTRODUCERS = QUOTES | {":"}


def cased_words(draft: Draft, side: Side, known: SourceWords | None) -> list[str]:
    """Without `known`, the source's case counts only for words that are new to the model."""
    return _Caser(draft, side, known).words()


class _Caser:
    def __init__(self, draft: Draft, side: Side, known: SourceWords | None) -> None:
        self.draft, self.segment, self.side, self.known = draft, draft.segment, side, known
        self.letters = side.letters if side.follows_language else Letters(side.language)
        self.cased = list(draft.words)
        if side.case_model and side.casing == "lowercase":
            self.cased = side.case_model.recase(draft.words)
        if self.letters.has_dotless_i and not side.follows_language:
            self.cased = [word.replace("i\u0307", "i") for word in self.cased]
        self.usual = list(self.cased)
        self.source_starts = set(sentence_starts(self.segment.words))
        if side.detokenizer and (sign := side.detokenizer.apostrophe) != "'":
            self.cased = [word.replace("'", sign) if len(word) > 1 else word for word in self.cased]

    def words(self) -> list[str]:
        draft, segment, cased = self.draft, self.segment, self.cased
        as_typed = set(draft.fixed)
        for at in draft.terms:
            cased[at] = draft.words[at]
        for at, origin in draft.origins.items():
            if (
                at in as_typed
                or at in draft.terms
                or origin in segment.parts
                or draft.words[at] in ".,"
            ):
                continue
            if self.typed_forms[draft.words[at]] == {cased[at]}:
                continue
            if (source := self.source_of_case(at)) is not None:
                cased[at] = segment.typed[source]
                if cased[at][0].isupper():
                    as_typed.add(at)
        self.start_sentences(as_typed)
        if self.known:
            for at in self.after_introductions(self.known) if self.known.forms else ():
                if cased[at].islower() and at not in as_typed:
                    cased[at] = self.letters.capitalize(cased[at])
            for at in self.in_capitals(self.known) - as_typed:
                cased[at] = self.letters.upper(cased[at])
        return cased

    def source_of_case(self, at: int) -> int | None:
        """The source word that gives this one its case, if any."""
        draft, word, model = self.draft, self.draft.words[at], self.side.case_model
        if word.lower() == word.upper():
            return draft.origins[at]
        is_new = self.side.casing == "lowercase" and model is not None and word not in model.forms
        origin, is_sole = draft.origins[at], len(self.typed_forms[word]) == 1
        if is_new and is_sole:
            return origin
        # Links are looked up last, as they cost most.
        if not is_new and not (self.known and (not is_sole or self.keeps_case(at, origin))):
            return None
        source = draft.carried_from(at)
        return source if source is not None and (is_new or self.keeps_case(at, source)) else None

    def keeps_case(self, at: int, source: int) -> bool:
        if self.segment.is_lowercase:
            return not self.usual[at].istitle()
        if self.is_unit_or_brand(source):
            return True
        is_in_a_name = self.segment.typed[source].istitle() and any(
            self.is_name(at + step, source + step) for step in (-1, 1)
        )
        return is_in_a_name or not self.follows_target(at, source)

    def is_unit_or_brand(self, source: int) -> bool:
        """As in `4 Pa` and `Word®`."""
        words = self.segment.words
        follows_a_number = source > 0 and words[source - 1][0].isdigit()
        is_marked = words[source + 1 : source + 2] in (["™"], ["®"])
        return is_marked or (follows_a_number and len(words[source]) <= 2)

    @cached_property
    def typed_forms(self) -> dict[str, set[str]]:
        forms: dict[str, set[str]] = {word: set() for word in self.draft.words}
        for word, typed in zip(self.segment.words, self.segment.typed, strict=True):
            if word in forms:
                forms[word].add(typed)
        return forms

    def follows_target(self, at: int, source: int) -> bool:
        typed = self.segment.typed[source]
        if source in self.source_starts and typed[1:] == typed[1:].lower():
            return typed[0].isupper()
        return self.known is not None and self.known.adapts(typed, self.usual[at])

    def is_name(self, at: int, source: int) -> bool:
        """Whether a neighbour keeps its capital, as `Rose` beside `Field`."""
        if self.draft.origins.get(at) != source or not self.segment.typed[source].istitle():
            return False
        return self.usual[at].istitle() or not self.follows_target(at, source)

    def start_sentences(self, as_typed: set[int]) -> None:
        """With capitals, unless the source does without. Words such as `iPhone` are left alone."""
        if not (self.side.case_model and self.side.case_model.capitalizes):
            return
        typed, literals = self.segment.typed, self.segment.literals
        is_lower = [
            at not in literals and next(filter(str.isalnum, typed[at]), "").islower()
            for at in sorted(self.source_starts)
        ]
        if self.segment.stretch.continues:
            is_lower[:1] = [True]
        if is_lower and all(is_lower):
            return
        for number, at in enumerate(sentence_starts(self.draft.words)):
            stays_lower = number == 0 and is_lower[:1] == [True]
            is_lower_word = self.cased[at].partition(" ")[0].islower()  # A term may have several.
            if is_lower_word and at not in as_typed and not stays_lower:
                self.cased[at] = self.letters.capitalize(self.cased[at])

    def after_introductions(self, known: SourceWords) -> Iterator[int]:
        """The words after a colon or a quotation mark, where the source starts a sentence there."""
        words, typed = self.draft.words, self.segment.typed
        for marks in (":", QUOTES) if not _INTRODUCERS.isdisjoint(words) else ():
            theirs = [at for at, word in enumerate(self.segment.words, 1) if word in marks]
            ours = [at for at, word in enumerate(words, 1) if word in marks] if theirs else []
            for source, at in zip(theirs, ours, strict=True) if len(theirs) == len(ours) else ():
                if source < len(typed) and at < len(words) and typed[source].istitle():
                    is_introduced = marks == ":" or not self.segment.gaps[source]
                    if is_introduced and (known.usual_form(typed[source]) or "").islower():
                        yield at

    def in_capitals(self, known: SourceWords) -> set[int]:
        """The words that translate ones which were typed in capitals, and usually are not."""
        draft, segment = self.draft, self.segment
        capitals = [at for at in segment.capitals if at not in segment.literals]
        # In a script without case, Latin capitals are names and stress nothing.
        if not capitals or has_caseless_letters(segment.stretch.text):
            return set()
        stressed = {
            at
            for at in capitals
            if is_in_capitals(segment.typed[at]) and not known.is_acronym(segment.typed[at])
        }
        if segment.is_uppercase and (stressed or len(capitals) > 2):
            return set(range(len(draft.words)))
        stressed -= {draft.origins[at] for at in draft.origins if self.cased[at].isupper()}
        if not stressed:
            return set()
        found = {at for source in stressed for at in draft.targets[source]}
        for at, word in enumerate(draft.words[1:], 1):
            is_clitic = word[0] in "'’" or draft.words[at - 1][-1] in "'’"
            if is_clitic and draft.is_word(at) and draft.is_word(at - 1) and found & {at - 1, at}:
                found |= {at - 1, at}
            elif not draft.sources[at] and {at - 1, at + 1} <= found:
                found.add(at)
        return found
