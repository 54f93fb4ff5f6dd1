"""Settings of a language pair: its files, and how their text is prepared."""

import re
from collections.abc import Callable, Iterator
from typing import Annotated, Any, Literal, Self

from pydantic import (
    BeforeValidator,
    Field,
    ValidationInfo,
    field_validator,
    model_validator,
)

from lrhiero.config.alignment import AlignmentSettings
from lrhiero.config.base import Settings
from lrhiero.config.builtin import GETTEXT_WHEELS
from lrhiero.config.inputs import AlignmentFile, BitextFile, Encoding, File, OneOrMore
from lrhiero.config.labels import LabelSettings
from lrhiero.config.languages import UNDETERMINED, Language, languages_in

MAX_TRAINING_LENGTH = 200
"""The most words that `cleaning.max_length` may allow."""


class ParallelText(Settings):
    """Sentences with their translations. A plain string is a `bitext`."""

    source: File | None = None
    """A sentence a line, or a catalog that is joined with the other side's by key."""
    bitext: BitextFile | None = None
    """Both sides in one file: a table, JSON, TMX, XLIFF, a gettext catalog, or an archive."""
    labels: File | None = None
    """A parse of each source sentence, for the systems with source syntax."""

    @model_validator(mode="before")
    @classmethod
    def _string_is_bitext(cls, given: Any) -> Any:
        return {"bitext": given} if isinstance(given, str) else given

    @classmethod
    def __get_pydantic_json_schema__(cls, core_schema: Any, handler: Any) -> Any:
        return {"anyOf": [{"type": "string"}, handler(core_schema)]}


class Corpus(ParallelText):
    """Text to train on: `source` and `target`, a `bitext`, or a `builtin` corpus."""

    target: File | None = None
    """The translation of each line of `source`."""
    builtin: Literal["gettext"] | None = None
    """The translated messages of three open-source programs. One side must be English."""
    alignment: OneOrMore[AlignmentFile] = Field(default=(), max_length=2)
    """Word links of tokenised text: one file, or two directions to symmetrise."""

    @model_validator(mode="after")
    def _has_both_sides_once(self) -> Self:
        forms = [self.source or self.target, self.bitext, self.builtin]
        if forms.count(None) != 2 or (self.source is None) != (self.target is None):
            raise ValueError("give `source` and `target`, or one `bitext` that holds both")
        return self


class EvaluationSet(ParallelText):
    """Text to tune or test on: `source` and `references`, or a `bitext`."""

    references: OneOrMore[File] = ()
    """Translations of `source`. These files and the source may also be WMT SGML."""

    @model_validator(mode="after")
    def _has_both_sides_once(self) -> Self:
        if bool(self.source) == bool(self.bitext) or bool(self.source) != bool(self.references):
            raise ValueError("give `source` and `references`, or one `bitext` that holds both")
        return self


class CleaningSettings(Settings):
    """Which training pairs are dropped. Dev and test sets are never cleaned."""

    max_length: int = Field(default=80, ge=1, le=MAX_TRAINING_LENGTH)
    """The most words on either side."""
    max_ratio: float = Field(default=9.0, ge=1)
    """The most words on one side for each word on the other."""
    drop_duplicates: bool = False
    """Keep only the first of equal pairs."""


class TrainingSettings(Settings):
    """All that the prepared training text depends on."""

    languages: tuple[Language, Language] = (UNDETERMINED, UNDETERMINED)
    """The source and the target language, if the pair's name does not give them."""
    encoding: Encoding | None = None
    """The encoding of files that are neither UTF-8 nor UTF-16."""
    tokenized: bool = False
    """Use the tokens as they are. By default text is tokenised and lowercased."""
    casing: Literal["lowercase", "truecase", "keep"] | None = None
    """By default `lowercase` for raw text, and `keep` for tokenised text."""
    protect: bool = True
    """In raw text, copy placeholders, addresses and code as typed, and put markup back by links."""
    split_compounds: bool = False
    """Split source words into more frequent parts (Koehn and Knight, 2003). Meant for German."""
    train: OneOrMore[Corpus] = Field(min_length=1)
    """One training corpus, or a list."""
    cleaning: CleaningSettings = CleaningSettings()
    training_size: int | None = Field(default=None, ge=1)
    """Train on only this many pairs, picked by a hash, so that larger sizes hold the smaller."""
    dev_size: int = Field(default=500, ge=0)
    """How many pairs are held out of the training text if there is no `dev`."""
    test_size: int = Field(default=500, ge=0)
    """How many pairs are held out of the training text if there is no `test`."""

    @field_validator("*")
    @classmethod
    def _files_inherit_encoding(cls, value: Any, info: ValidationInfo) -> Any:
        encoding = info.data.get("encoding")
        return _with_encoding(value, encoding) if encoding else value

    @model_validator(mode="after")
    def _side_files_fit_the_tokens(self) -> Self:
        has_alignments = any(corpus.alignment for corpus in self.train)
        if has_alignments and not self.tokenized:
            raise ValueError("an `alignment` counts the tokens as they are: set `tokenized: true`")
        if self.split_compounds and any(corpus.labels for corpus in self.train):
            raise ValueError("`split_compounds` changes the words that `labels` refer to")
        return self

    @property
    def is_aligned(self) -> bool:
        """Whether every corpus brings its alignments, so that no aligner has to run."""
        return all(corpus.alignment for corpus in self.train)


class PairSettings(TrainingSettings):
    """A language pair."""

    dev: EvaluationSet | None = None
    """The tuning set; held out of the training text if left out."""
    test: EvaluationSet | None = None
    """The main test set; held out of the training text if left out."""
    extra_tests: dict[str, EvaluationSet] = Field(default_factory=dict)
    """Further test sets, by name."""
    monolingual: OneOrMore[File] = ()
    """More text in the target language, for the language model."""
    lm: File | None = None
    """A language model of prepared text, in ARPA or KenLM binary format, in place of ours."""
    aligner: AlignmentSettings = AlignmentSettings()
    labelling: LabelSettings = LabelSettings()
    """Where the systems with source syntax get their labels."""

    @field_validator("extra_tests")
    @classmethod
    def _names_can_name_files(cls, tests: dict[str, EvaluationSet]) -> dict[str, EvaluationSet]:
        for name in tests:
            if name in ("train", "dev", "test") or not re.fullmatch(r"\w[\w-]*", name):
                raise ValueError(f"{name!r} is taken, or is not made of letters, digits, - and _")
        return tests

    @model_validator(mode="after")
    def _has_dev_and_test(self) -> Self:
        if not (self.dev or self.dev_size) or not (self.test or self.test_size):
            raise ValueError("`dev_size` and `test_size` must be above 0 unless the set is given")
        if self.lm and self.monolingual:
            raise ValueError("`monolingual` has no effect on your own `lm`: give only one of them")
        return self

    @property
    def has_own_files(self) -> bool:
        """Whether it has more than the built-in corpus."""
        built_in = [wheel.file for wheel in GETTEXT_WHEELS]
        return any(file not in built_in for file in files_in(self))

    def training(self) -> TrainingSettings:
        """These settings without those that leave the training text as it is."""
        fields = {name: getattr(self, name) for name in TrainingSettings.model_fields}
        fields["dev_size"] = 0 if self.dev else self.dev_size
        fields["test_size"] = 0 if self.test else self.test_size
        return TrainingSettings.model_construct(**fields)

    def evaluation_sets(self) -> dict[str, EvaluationSet | None]:
        """`dev`, `test` and the extra tests. None stands for a set that is held out."""
        return {"dev": self.dev, "test": self.test, **self.extra_tests}


def _languages_from_names(pairs: Any) -> Any:
    if not isinstance(pairs, dict):
        return pairs
    completed = dict(pairs)
    for name, pair in pairs.items():
        if isinstance(pair, dict) and (languages := languages_in(str(name))):
            completed[name] = {"languages": languages} | pair
    return completed


Pairs = Annotated[dict[str, PairSettings], BeforeValidator(_languages_from_names)]
"""Validate with `context={"directory": ...}` to make paths relative to that directory."""


def files_in(settings: object) -> Iterator[File]:
    """Every file that a part of the config needs."""
    match settings:
        case File():
            yield settings
        case Corpus(builtin="gettext"):
            yield from (wheel.file for wheel in GETTEXT_WHEELS)
        case Settings():
            yield from files_in(dict(settings))
        case dict():
            yield from files_in(tuple(settings.values()))
        case tuple() | list():
            for item in settings:
                yield from files_in(item)


def with_files_changed(settings: Any, change: Callable[[File], File]) -> Any:
    match settings:
        case File():
            return change(settings)
        case ParallelText():
            return settings.model_copy(update=with_files_changed(dict(settings), change))
        case dict():
            return {key: with_files_changed(item, change) for key, item in settings.items()}
        case tuple():
            return tuple(with_files_changed(item, change) for item in settings)
    return settings


def _with_encoding(settings: Any, encoding: str) -> Any:
    return with_files_changed(
        settings, lambda file: file.model_copy(update={"encoding": file.encoding or encoding})
    )
