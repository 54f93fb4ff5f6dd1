"""Reading a file that is to be written again, so that its text gives back the very same bytes."""

import codecs
import re
from bisect import bisect_right
from collections.abc import Iterable
from functools import cached_property
from pathlib import Path
from typing import Any

from lrhiero.corpus.reading.compression import decompressed
from lrhiero.corpus.reading.signatures import MO_SIGNATURES, refuse_binary, refuse_pointer
from lrhiero.corpus.reading.text import choose_encoding, read_errors
from lrhiero.errors import InputError

MAX_MEGABYTES = 100

LINE_END = re.compile(r"\r\n|\r|\n")

Edit = tuple[int, int, str]
"""The start and end of what is replaced, and what replaces it."""


def read_content(stream: Any, name: Path | str) -> bytes:
    with read_errors(name), decompressed(stream, name) as unpacked:
        content = unpacked.read(MAX_MEGABYTES * 10**6 + 1)
    if len(content) > MAX_MEGABYTES * 10**6:
        raise InputError(f"a file to translate may have {MAX_MEGABYTES} MB; split it", name)
    refuse_compiled(content, name)
    refuse_pointer(content, name)
    refuse_binary(content, name)
    return content


def refuse_compiled(start: bytes, name: Path | str) -> None:
    if start.startswith(MO_SIGNATURES):
        raise InputError("this is a compiled catalog; `msgunfmt` makes a .po file of it", name)


class Verbatim:
    """`text` has the file's own line ends, is not normalised, and lacks only a byte order mark."""

    def __init__(self, content: bytes, name: Path | str, encoding: str | None = None) -> None:
        self.content, self.name = content, name
        self.encoding = _with_byte_order(content, choose_encoding(content, name, encoding))
        text = self._decoded(content)
        self.text = text.lstrip("\ufeff")
        self._mark = text[: len(text) - len(self.text)]
        if "\0" in text:
            raise self.fault("a NUL character: this is not text", self.text.index("\0"))
        if (again := text.encode(self.encoding, "replace")) != content:
            rows = zip(again.splitlines(), content.splitlines(), strict=False)
            line = next((n for n, (new, old) in enumerate(rows, 1) if new != old), None)
            cause = f"{self.encoding} would not give these bytes back; convert the file to UTF-8"
            raise InputError(cause, name, line)

    @cached_property
    def line_starts(self) -> list[int]:
        return [0, *(found.end() for found in LINE_END.finditer(self.text))]

    def line_of(self, offset: int) -> int:
        return bisect_right(self.line_starts, offset)

    def line_end_near(self, offset: int) -> str:
        """That of its line, or else of the last line that has one."""
        starts = self.line_starts
        end = starts[min(self.line_of(offset), len(starts) - 1)]
        return (
            "\r\n"
            if self.text.endswith("\r\n", 0, end)
            else self.text[max(0, end - 1) : end] or "\n"
        )

    def fault(self, cause: str, offset: int) -> InputError:
        return InputError(cause, self.name, self.line_of(offset))

    def can_hold(self, text: str) -> bool:
        """Some encodings take a character and give another back."""
        return text.encode(self.encoding, "replace").decode(self.encoding, "replace") == text

    def with_references(self, text: str) -> str:
        """For XML, HTML and Markdown, which can spell any character in any encoding."""
        if self.can_hold(text):
            return text
        return "".join(each if self.can_hold(each) else f"&#{ord(each)};" for each in text)

    def edited(self, edits: Iterable[Edit]) -> bytes:
        """Edits don't overlap. Those at one place keep their order."""
        pieces, done = [self._mark], 0
        for start, end, new in sorted(edits, key=lambda edit: edit[:2]):
            pieces += self.text[done:start], new
            done = end
        return "".join([*pieces, self.text[done:]]).encode(self.encoding)

    def _decoded(self, content: bytes) -> str:
        try:
            return content.decode(self.encoding)
        except LookupError:
            raise InputError(f"{self.encoding!r} is no encoding of text", self.name) from None
        except UnicodeError as error:
            before = content[: getattr(error, "start", 0)].decode(self.encoding, "ignore")
            cause = f"the text is not valid {self.encoding}; name its encoding with --encoding"
            raise InputError(cause, self.name, len(LINE_END.findall(before)) + 1) from None


def _with_byte_order(content: bytes, encoding: str) -> str:
    """These codecs would write a mark that the file does not have."""
    name = codecs.lookup(encoding).name
    if name in ("utf-16", "utf-32"):
        return f"{name}-{'be' if content.startswith(bytes(1)) else 'le'}"
    return name.removesuffix("-sig")
