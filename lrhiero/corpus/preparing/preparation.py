"""How a model's text was prepared, so that new text is prepared and restored in the same way."""

import json
from collections.abc import Sequence
from dataclasses import dataclass, fields
from pathlib import Path
from typing import Any, Literal, Self

from lrhiero.config.languages import UNDETERMINED
from lrhiero.corpus.preparing.casing import CaseModel
from lrhiero.corpus.preparing.compounds import CompoundSplitter
from lrhiero.corpus.preparing.detokenizer import Detokenizer
from lrhiero.corpus.preparing.tokenizer import Tokenizer
from lrhiero.corpus.reading.text import split_words
from lrhiero.errors import InputError
from lrhiero.files import write_json

FORMAT_VERSION = 1

Casing = Literal["lowercase", "truecase", "keep"]

_FILE_NAME = "preparation.json"
_STEPS = {
    "tokenizer": Tokenizer,
    "case_model": CaseModel,
    "splitter": CompoundSplitter,
    "detokenizer": Detokenizer,
}


@dataclass(frozen=True)
class Side:
    """The steps for one language. Those that are None are left out."""

    language: str = UNDETERMINED
    casing: Casing = "keep"
    tokenizer: Tokenizer | None = None
    case_model: CaseModel | None = None
    splitter: CompoundSplitter | None = None
    detokenizer: Detokenizer | None = None

    def tokenize(self, line: str) -> list[str]:
        return self.tokenizer.tokenize(line) if self.tokenizer else split_words(line)

    def normalize_case(self, tokens: Sequence[str]) -> list[str]:
        if self.casing == "lowercase":
            return [token.lower() for token in tokens]
        return self.case_model.truecase(tokens) if self.case_model else list(tokens)

    def split(self, word: str) -> Sequence[str]:
        return self.splitter.split(word) if self.splitter else (word,)

    def prepare(self, line: str) -> list[str]:
        words = self.normalize_case(self.tokenize(line))
        return [part for word in words for part in self.split(word)]

    def to_data(self) -> dict[str, Any]:
        values = {field.name: getattr(self, field.name) for field in fields(self)}
        return values | {name: values[name].to_data() for name in _STEPS if values[name]}

    @classmethod
    def from_data(cls, data: dict[str, Any]) -> Self:
        return cls(
            **data | {name: step(**data[name]) for name, step in _STEPS.items() if data[name]}
        )


@dataclass(frozen=True)
class Preparation:
    source_side: Side
    target_side: Side

    @classmethod
    def tokenized(cls) -> Self:
        """For text whose tokens are used as they are."""
        return cls(Side(), Side())

    @property
    def languages(self) -> tuple[str, str]:
        return self.source_side.language, self.target_side.language

    def source(self, line: str) -> list[str]:
        return self.source_side.prepare(line)

    def target(self, line: str) -> list[str]:
        return self.target_side.prepare(line)

    def restore(self, words: Sequence[str], original: str = "") -> str:
        """Readable text from a translation's words.

        With the `original` sentence, unknown words keep the case that they were typed in, and the
        translation of a sentence that starts in lower case does so too.
        """
        side = self.target_side
        if side.case_model:
            if side.casing == "lowercase":
                words = side.case_model.recase(words, typed=self.source_side.tokenize(original))
            if not next(filter(str.isalnum, original), "").islower():
                words = side.case_model.capitalize(words)
        return side.detokenizer.detokenize(words) if side.detokenizer else " ".join(words)

    def save(self, directory: Path) -> None:
        sides = {"source": self.source_side.to_data(), "target": self.target_side.to_data()}
        write_json(directory / _FILE_NAME, {"version": FORMAT_VERSION} | sides)

    @classmethod
    def load(cls, directory: Path) -> Self:
        path = directory / _FILE_NAME
        try:
            data = json.loads(path.read_bytes())
            if data["version"] != FORMAT_VERSION:
                cause = f"format version {data['version']}, but this lrhiero reads {FORMAT_VERSION}"
                raise InputError(cause, path)
            return cls(Side.from_data(data["source"]), Side.from_data(data["target"]))
        except (OSError, ValueError, KeyError, TypeError, AttributeError, RecursionError) as error:
            raise InputError(f"missing or damaged ({error})", path) from None
