"""Reading XML as a stream of elements, with no declared entity ever expanded or fetched."""

import re
import unicodedata
from collections.abc import Collection, Iterator
from html.entities import html5
from itertools import chain
from pathlib import Path
from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat

from lrhiero.config.inputs import File
from lrhiero.corpus.reading.streams import CHUNK_BYTES
from lrhiero.corpus.reading.text import decode_text, open_bytes
from lrhiero.errors import InputError

MAX_DEPTH = 100
MAX_ELEMENT_CHARACTERS = 10_000_000
MAX_ELEMENT_CHILDREN = 200_000

LINE = "#line"

_DECLARED_ENCODING = re.compile(rb"""\s*<\?xml[^>]*encoding=["']([\w.-]+)["']""")
_FORBIDDEN = re.compile(r"[\x01-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")
_REFERENCE = re.compile(r"&#(?:x([0-9a-fA-F]{1,6})|([0-9]{1,7}));")
_REFERENCES = re.compile(rf"(?:{_REFERENCE.pattern}){{1,1000}}")
_UNFINISHED_REFERENCE = re.compile(r"(&#(x[dD][89abAB]\w\w|5[56]\d{3});)?(&#?\w{0,7})?\Z")


def read_elements(
    file: File, *tags: str, opening: Collection[str] = (), with_lines: bool = False
) -> Iterator[Element]:
    """Each outermost element with one of these tags. Nothing outside them is kept in memory.

    Those in `opening` are given as soon as they open, without content. Tags have no prefixes.
    `with_lines` gives each the attribute `LINE`.
    """
    collector = _Collector(tags, opening, file.local, with_lines)
    with open_bytes(file.local) as stream:
        encoding = file.encoding or declared_encoding(stream.read(200))
        stream.seek(0)
        for piece in chain(filter(None, decode_text(stream, file.local, encoding)), [""]):
            yield from collector.feed(piece)


def text_of(element: Element | None) -> str:
    return "" if element is None else unicodedata.normalize("NFC", "".join(element.itertext()))


def require_well_formed(text: str, path: Path | str) -> None:
    collector = _Collector((), (), path, with_lines=False)
    for start in range(0, len(text), CHUNK_BYTES):
        collector.feed(text[start : start + CHUNK_BYTES])
    collector.feed("")


def declared_encoding(start: bytes) -> str | None:
    declared = _DECLARED_ENCODING.match(start)
    # A declaration of UTF-16 that can be read as ASCII is left over from before a conversion.
    return declared[1].decode() if declared and b"utf" not in declared[1].lower() else None


def _without_forbidden(text: str) -> str:
    """Many tools write control characters, which XML forbids. White space among them stays."""
    text = _REFERENCES.sub(_allowed_references, text) if "&#" in text else text
    return _FORBIDDEN.sub(lambda found: " " * found[0].isspace(), text)


def _allowed_references(references: re.Match[str]) -> str:
    codes = [
        int(hexadecimal or number, 16 if hexadecimal else 10)
        for hexadecimal, number in _REFERENCE.findall(references[0])
    ]
    if not any(code < 32 or 0xD800 <= code <= 0xDFFF or code in (0xFFFE, 0xFFFF) for code in codes):
        return references[0]
    text = "".join(chr(min(code, 0x10FFFF) or 1) for code in codes)
    # Java writes a character beyond U+FFFF as its two halves.
    text = text.encode("utf-16", "surrogatepass").decode("utf-16", "replace")
    return "".join(c if _FORBIDDEN.match(c) else f"&#{ord(c)};" for c in text)


class _Collector:
    def __init__(
        self, tags: Collection[str], opening: Collection[str], path: Path | str, with_lines: bool
    ) -> None:
        self._tags, self._opening, self._path = tags, opening, path
        self._with_lines, self._lines_skipped = with_lines, 0
        self._builder = TreeBuilder()
        self._depth = self._depth_in_file = self._characters = self._children = 0
        self._finished: list[Element] = []
        self._has_started = False
        self._held_back = ""
        self._parser = expat.ParserCreate("utf-8")
        self._parser.buffer_text = True
        self._parser.StartElementHandler = self._start
        self._parser.EndElementHandler = self._end
        self._parser.CharacterDataHandler = self._text
        self._parser.EntityDeclHandler = self._refuse_entity
        self._parser.UseForeignDTD(True)  # So that an unknown entity is handed to us.
        self._parser.SkippedEntityHandler = self._html_entity

    def feed(self, text: str) -> list[Element]:
        """The elements that `text` completes. An empty string ends the document."""
        self._characters += len(text)
        if self._characters > MAX_ELEMENT_CHARACTERS:
            raise self._fault(f"an element has over {MAX_ELEMENT_CHARACTERS:,} characters")
        content = self._held_back + text if self._has_started else text.lstrip("\ufeff \t\r\n")
        if not self._has_started:
            self._lines_skipped += text.count("\n") - content.count("\n")
        self._has_started |= bool(content)
        unfinished = text and _UNFINISHED_REFERENCE.search(content, max(0, len(content) - 20))
        end = unfinished.start() if unfinished else len(content)
        content, self._held_back = _without_forbidden(content[:end]), content[end:]
        try:
            self._parser.Parse(content.encode(errors="replace"), not text)
        except expat.ExpatError as error:
            cause = f"the XML is faulty: {expat.ErrorString(error.code)}"
            if error.code == expat.errors.codes[expat.errors.XML_ERROR_INVALID_TOKEN]:
                cause += f" at column {error.offset + 1}; in text, write & as &amp; and < as &lt;"
            raise InputError(cause, self._path, self._lines_skipped + error.lineno) from None
        finished, self._finished = self._finished, []
        return finished

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        tag = tag.rpartition(":")[2]
        self._depth_in_file += 1
        if self._depth_in_file > MAX_DEPTH:
            raise self._fault(f"the XML is nested over {MAX_DEPTH} deep")
        if self._depth or tag in self._tags:
            self._depth += 1
            self._children += 1
            if self._children > MAX_ELEMENT_CHILDREN:
                raise self._fault(f"an element holds over {MAX_ELEMENT_CHILDREN:,} others")
            if self._with_lines:
                attributes[LINE] = str(self._line)
            self._builder.start(tag, attributes)
        elif tag in self._opening:
            self._finished.append(Element(tag, attributes))

    def _end(self, tag: str) -> None:
        self._depth_in_file -= 1
        if self._depth:
            self._depth -= 1
            self._builder.end(tag.rpartition(":")[2])
            if not self._depth:
                self._finished.append(self._builder.close())
                self._builder = TreeBuilder()
        if not self._depth:
            self._characters = self._children = 0

    def _text(self, text: str) -> None:
        if self._depth:
            self._builder.data(text)
        else:
            self._characters = 0  # Such as the original document, which XLIFF may embed.

    def _html_entity(self, name: str, _: object) -> None:
        if f"{name};" not in html5:
            self._refuse_entity(name)
        self._text(html5[f"{name};"])

    def _refuse_entity(self, name: str, *_: object) -> None:
        raise self._fault(
            f"the entity {name!r} is not one of XML's own; write its text in its place"
        )

    def _fault(self, cause: str) -> InputError:
        return InputError(cause, self._path, self._line)

    @property
    def _line(self) -> int:
        return self._lines_skipped + self._parser.CurrentLineNumber
