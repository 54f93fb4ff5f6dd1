"""HTML files."""

import codecs
import re
from collections.abc import Iterator, Sequence

from lrhiero.corpus.reading.formats.xml import declared_encoding
from lrhiero.corpus.reading.verbatim import Edit
from lrhiero.documents.formats.document import Document, Languages, Passage
from lrhiero.documents.html import Elements, escape_for
from lrhiero.documents.html_tokens import tokens_of
from lrhiero.documents.parts import Content, between_walls

_CHARSET = re.compile(
    rb"""<!--.*?(?:-->|\Z) | <meta\s[^<>]{0,500}?charset\s*=\s*["']?\s*([\w.:-]+)""",
    re.IGNORECASE | re.DOTALL | re.VERBOSE,
)
_WHOLE_PAGE = re.compile(rb"<(?:!doctype\s|html|head|body)\b", re.IGNORECASE)
_AS_BROWSERS_READ = {
    "ascii": "cp1252",
    "iso8859-1": "cp1252",
    "gb2312": "gbk",
    "shift_jis": "cp932",
    "euc_kr": "cp949",
}


class Page(Document):
    @staticmethod
    def encoding_of(content: bytes) -> str | None:
        label = next((found[1].decode() for found in _CHARSET.finditer(content) if found[1]), None)
        label = label or declared_encoding(content)
        if label is None:
            # A browser would guess the encoding of new letters, so they are written as references.
            is_unknown = content.isascii() and not content.lstrip().startswith(b"<?xml")
            return "ascii" if is_unknown and _WHOLE_PAGE.search(content) else None
        try:
            name = codecs.lookup(label).name
        except LookupError:
            return "ascii" if content.isascii() else label
        if name.startswith("utf"):
            return None
        return next((e for e in (_AS_BROWSERS_READ.get(name),) if e and _needs(content, e)), name)

    def passages(self, languages: Languages) -> list[Passage]:
        parts = Elements(languages).parts(tokens_of(self.file.text))
        escape = escape_for(parts)
        self._passages, offset = [], 0
        for run in between_walls(parts):
            if isinstance(run, str):
                offset += len(run)
                continue
            content = Content(run, lambda text: self.file.with_references(escape(text)))
            self._passages.append(Passage(offset, content))
            offset += len(content.typed)
        return self._passages

    def edits(self, translations: Sequence[str | None]) -> Iterator[Edit]:
        for (offset, content), text in zip(self._passages, translations, strict=True):
            if text is not None:
                yield offset, offset + len(content.typed), text


def _needs(content: bytes, wider: str) -> bool:
    """A page of plain ASCII keeps to the encoding that it names."""
    return not content.isascii() and content.decode(wider, "ignore").encode(wider) == content
