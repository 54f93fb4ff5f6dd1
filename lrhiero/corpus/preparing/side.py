"""The steps that prepare the text of one language."""

from collections.abc import Sequence
from dataclasses import dataclass, fields
from functools import cached_property
from typing import Any, Literal, Self

import regex

from lrhiero.config.languages import UNDETERMINED, base_language
from lrhiero.corpus.preparing.casing import CaseModel
from lrhiero.corpus.preparing.compounds import CompoundSplitter
from lrhiero.corpus.preparing.detokenizer import Detokenizer
from lrhiero.corpus.preparing.letters import Letters, straighten_apostrophes
from lrhiero.corpus.preparing.tokenizer import Tokenizer
from lrhiero.corpus.reading.text import split_words

Casing = Literal["lowercase", "truecase", "keep"]

SPACE = "␣"
"""The token for a space in Thai and its neighbours, where it parts clauses and not words."""

_SPACED_CLAUSES = frozenset(("th", "lo", "km", "my"))
_SPACED_SENTENCES = frozenset(("th", "lo"))
_CLAUSE_SPACE = regex.compile(r"(?<=[\u0e00-\u0eff\u1000-\u109f\u1780-\u17ff])\s(?=\s*[\p{Lo}])")
_STEPS = {
    "tokenizer": Tokenizer,
    "case_model": CaseModel,
    "splitter": CompoundSplitter,
    "detokenizer": Detokenizer,
}


@dataclass(frozen=True)
class Side:
    """The steps that are None are left out."""

    language: str = UNDETERMINED
    casing: Casing = "keep"
    tokenizer: Tokenizer | None = None
    case_model: CaseModel | None = None
    splitter: CompoundSplitter | None = None
    detokenizer: Detokenizer | None = None
    follows_language: bool = False
    """Whether apostrophes are made one, and case and spaces go by the language's own rules."""

    @cached_property
    def letters(self) -> Letters:
        return Letters(self.language if self.follows_language else None)

    @cached_property
    def has_space_tokens(self) -> bool:
        return self.follows_language and base_language(self.language) in _SPACED_CLAUSES

    @cached_property
    def ends_sentences_with_a_space(self) -> bool:
        return base_language(self.language) in _SPACED_SENTENCES

    def unify(self, line: str) -> str:
        """The line as the tokeniser takes it. No character changes its place."""
        if not (self.follows_language and self.tokenizer):
            return line
        line = straighten_apostrophes(line)
        return _CLAUSE_SPACE.sub(SPACE, line) if self.has_space_tokens else line

    def tokenize(self, line: str) -> list[str]:
        return self.tokenizer.tokenize(self.unify(line)) if self.tokenizer else split_words(line)

    def normalize_case(self, tokens: Sequence[str]) -> list[str]:
        if self.casing == "lowercase":
            return self.letters.lower_all(tokens)
        return self.case_model.truecase(tokens) if self.case_model else list(tokens)

    def split(self, word: str) -> Sequence[str]:
        return self.splitter.split(word) if self.splitter else (word,)

    def prepare(self, line: str) -> list[str]:
        """The words of a line that has nothing to protect."""
        words = self.normalize_case(self.tokenize(line))
        return [part for word in words for part in self.split(word)] if self.splitter else words

    def to_data(self) -> dict[str, Any]:
        values = {field.name: getattr(self, field.name) for field in fields(self)}
        return values | {name: values[name].to_data() for name in _STEPS if values[name]}

    @classmethod
    def from_data(cls, data: dict[str, Any]) -> Self:
        return cls(
            **data | {name: step(**data[name]) for name, step in _STEPS.items() if data[name]}
        )
