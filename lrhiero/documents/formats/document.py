"""What every kind of file gives to `translate_document`."""

import re
from abc import ABC, abstractmethod
from collections.abc import Hashable, Iterable, Sequence
from pathlib import Path
from typing import ClassVar, NamedTuple

from lrhiero.corpus.languages.codes import plain_language, standard_tag
from lrhiero.corpus.reading.verbatim import Edit, Verbatim
from lrhiero.documents.parts import Content

Languages = tuple[str, str] | None


class Passage(NamedTuple):
    offset: int
    content: Content


class Document(ABC):
    is_bilingual: ClassVar[bool] = False
    """Whether the file still holds its source once it is translated."""

    def __init__(self, content: bytes, name: Path | str, encoding: str | None = None) -> None:
        self.file = Verbatim(content, name, encoding or self.encoding_of(content))

    @staticmethod
    def encoding_of(content: bytes) -> str | None:
        return None

    @abstractmethod
    def passages(self, languages: Languages) -> list[Passage]:
        """What is to be translated. A file in other languages is refused."""

    @abstractmethod
    def edits(self, translations: Sequence[str | None]) -> Iterable[Edit]:
        """For the last `passages`. One without a translation stays as it is."""

    def reviewed(self) -> dict[Hashable, int]:
        """The offset of each translation that is not marked as needing review."""
        return {}


def is_other_language(declared: str, wanted: str) -> bool:
    """A placeholder such as `LANGUAGE` or `x-unknown` names none. Regions don't count."""
    tag = standard_tag(re.sub(r"\.[\w-]+", "", declared))  # As in `de_DE.UTF-8`.
    return tag is not None and plain_language(tag) not in (plain_language(wanted), "und")
