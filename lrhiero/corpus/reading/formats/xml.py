"""Reading XML as a stream of elements, with no entity ever expanded or fetched."""

import io
import re
import unicodedata
from collections.abc import Iterator
from itertools import chain
from pathlib import Path
from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat

from lrhiero.config.inputs import File
from lrhiero.corpus.reading.text import decode_text, open_bytes
from lrhiero.errors import InputError

_DECLARED_ENCODING = re.compile(rb"""<\?xml[^>]*encoding=["']([\w.-]+)["']""")


def read_elements(file: File, tag: str) -> Iterator[Element]:
    """Each outermost element with this tag. Nothing outside them is kept in memory."""
    collector = _Collector(tag, file.local)
    with open_bytes(file.local) as stream:
        encoding = file.encoding or _declared_encoding(stream)
        for piece in chain(filter(None, decode_text(stream, file.local, encoding)), [""]):
            yield from collector.feed(piece)


def text_of(element: Element | None) -> str:
    return "" if element is None else unicodedata.normalize("NFC", "".join(element.itertext()))


def _declared_encoding(stream: io.BufferedIOBase) -> str | None:
    declared = _DECLARED_ENCODING.match(stream.read(200))
    stream.seek(0)
    # A declaration of UTF-16 that can be read as ASCII is left over from before a conversion.
    return declared[1].decode() if declared and b"utf" not in declared[1].lower() else None


class _Collector:
    def __init__(self, tag: str, path: Path) -> None:
        self._tag, self._path = tag, path
        self._builder = TreeBuilder()
        self._depth = 0
        self._finished: list[Element] = []
        self._has_started = False
        self._parser = expat.ParserCreate("utf-8")
        self._parser.StartElementHandler = self._start
        self._parser.EndElementHandler = self._end
        self._parser.CharacterDataHandler = self._text
        self._parser.EntityDeclHandler = self._refuse_entity
        self._parser.SkippedEntityHandler = self._refuse_entity

    def feed(self, text: str) -> list[Element]:
        """The elements that `text` completes. An empty string ends the document."""
        content = text if self._has_started else text.lstrip("\ufeff \t\r\n")
        self._has_started |= bool(content)
        try:
            self._parser.Parse(content.encode(errors="replace"), not text)
        except expat.ExpatError as error:
            cause = f"the XML is faulty: {expat.ErrorString(error.code)}"
            raise InputError(cause, self._path, error.lineno) from None
        finished, self._finished = self._finished, []
        return finished

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        if self._depth or tag == self._tag:
            self._depth += 1
            self._builder.start(tag, attributes)

    def _end(self, tag: str) -> None:
        if self._depth:
            self._depth -= 1
            self._builder.end(tag)
            if not self._depth:
                self._finished.append(self._builder.close())
                self._builder = TreeBuilder()

    def _text(self, text: str) -> None:
        if self._depth:
            self._builder.data(text)

    def _refuse_entity(self, name: str, *_: object) -> None:
        cause = f"the entity {name!r} is not one of XML's own; write its text in its place"
        raise InputError(cause, self._path, self._parser.CurrentLineNumber)
