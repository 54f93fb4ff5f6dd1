"""The one place where users' text enters: compression, encodings, line ends and white space."""

import codecs
import io
import logging
import lzma
import re
import unicodedata
import zlib
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from itertools import chain
from pathlib import Path

from lrhiero.corpus.reading.archives import only_member, open_content
from lrhiero.corpus.reading.compression import decompressed, without_compression
from lrhiero.corpus.reading.signatures import (
    START_BYTES,
    binary_kind,
    is_archive,
    refuse_binary,
    refuse_pointer,
    why_missing,
)
from lrhiero.corpus.reading.streams import CHUNK_BYTES
from lrhiero.errors import InputError
from lrhiero.files import atomic_file

logger = logging.getLogger(__name__)

MAX_LINE_LENGTH = 1_000_000
"""In characters; some 150,000 words."""
MAX_WHOLE_LENGTH = 10_000_000

NO_BREAK_SPACES = "\u00a0\u202f"

# UTF-32 comes first, since its little-endian mark starts like that of UTF-16.
_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32-le",
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
    codecs.BOM_UTF8: "utf-8",
}
_TOO_LONG = f"the line has over {MAX_LINE_LENGTH:,} characters; put a sentence on each"
_BAD_BYTES = "\udcff"
"""No decoder gives a lone surrogate, so one can mark the bytes that could not be read."""
codecs.register_error("lrhiero.mark", lambda error: (_BAD_BYTES, error.end))  # type: ignore[attr-defined]


def read_lines(path: Path, encoding: str | None = None) -> Iterator[str]:
    """The lines of a plain or compressed file, in NFC and without their ends.

    Only LF or CRLF ends a line, unless the file holds no LF at all: then CR does.
    """
    with open_bytes(path) as stream:
        yield from decode_lines(stream, path, encoding)


def read_whole(path: Path, encoding: str | None = None) -> str:
    """For the formats that cannot be read in parts. Each line ends in LF."""
    with open_bytes(path) as stream:
        text = "".join(_within_limit(decode_text(stream, path, encoding), path))
    return text.lstrip("\ufeff").replace("\r\n", "\n").replace("\r", "\n")


def read_all_lines(path: Path, encoding: str | None = None) -> list[str]:
    """`read_lines`, with the limit of `read_whole`."""
    with open_bytes(path) as stream:
        pieces = list(_within_limit(decode_text(stream, path, encoding), path))
    return list(_checked_lines(pieces, path))


def _within_limit(pieces: Iterable[str], path: Path) -> Iterator[str]:
    size = 0
    for piece in pieces:
        if (size := size + len(piece)) > MAX_WHOLE_LENGTH:
            cause = f"a file of this format may have {MAX_WHOLE_LENGTH:,} characters; split it"
            raise InputError(cause, path)
        yield piece


def split_words(line: str) -> list[str]:
    """The tokens of a user's line. White space is all that Unicode calls so."""
    return line.split()


def single_spaces(line: str) -> str:
    """With one space between words. A no-break space stays one, so that output can have it too."""
    if line.isascii() or not any(map(line.__contains__, NO_BREAK_SPACES)):
        return " ".join(line.split())
    return re.sub(rf"\s\s+|[^\S{NO_BREAK_SPACES}]", " ", line.strip())


def decode_lines(
    stream: io.BufferedIOBase, name: Path | str, encoding: str | None = None
) -> Iterator[str]:
    """`read_lines` for an open stream. Each line is given as soon as it has arrived."""
    return _checked_lines(decode_text(stream, name, encoding), name)


def _checked_lines(pieces: Iterable[str], name: Path | str) -> Iterator[str]:
    for number, line in enumerate(_split_lines(pieces), 1):
        if len(line) > MAX_LINE_LENGTH:
            raise InputError(_TOO_LONG, name, number)
        if "\0" in line:
            cause = "a NUL character: this is not text, or it needs `encoding: utf-16-le`"
            raise InputError(cause, name, number)
        yield normalize(line)


def read_stream(
    stream: io.BufferedReader,
    name: str,
    encoding: str | None,
    on_fault: Callable[[InputError], None],
) -> Iterator[str]:
    """`read_lines` for text to translate, where a bad line is reported and mended, not refused."""
    with read_errors(name), decompressed(stream, name) as content:
        chunks = iter(lambda: content.read1(CHUNK_BYTES), b"")
        start = next(chunks, b"")
        refuse_pointer(start, name)
        if is_archive(start) or binary_kind(start):
            refuse_binary(start, name)
        encoding = choose_encoding(start, name, encoding)
        pieces = codecs.iterdecode(chain([start], chunks), encoding, "lrhiero.mark")
        for number, line in enumerate(_split_lines(pieces), 1):
            if len(line) > MAX_LINE_LENGTH:
                on_fault(InputError(_TOO_LONG, name, number))
                line = ""
            elif _BAD_BYTES in line:
                cause = f"the text is not valid {encoding}; name its encoding with --encoding"
                on_fault(InputError(cause, name, number))
            yield normalize(line.replace(_BAD_BYTES, "\ufffd").replace("\0", " "))


def normalize(line: str) -> str:
    # Files that were joined with `cat` hold byte order marks on later lines too.
    return unicodedata.normalize("NFC", line.lstrip("\ufeff"))


def encodable(text: str) -> str:
    """Normalised, and with `?` for each half of a surrogate pair that stands alone."""
    return normalize(text).encode(errors="replace").decode()


def decode_text(stream: io.BufferedIOBase, name: Path | str, encoding: str | None) -> Iterator[str]:
    """A stream's text in pieces of no set length, for formats that have no lines."""
    start = stream.read1(CHUNK_BYTES)
    refuse_binary(start, name)
    encoding = choose_encoding(start, name, encoding)
    line_feeds = carriage_returns = 0
    try:
        for piece in _decode(
            chain([start], iter(lambda: stream.read1(CHUNK_BYTES), b"")), encoding
        ):
            line_feeds += piece.count("\n")
            carriage_returns += piece.count("\r")
            yield piece
    except UnicodeError:
        raise InputError(
            f"the text is not valid {encoding}; name the file's encoding with the "
            "`encoding` setting, for example latin-1, windows-1250 or gbk",
            name,
            (line_feeds or carriage_returns) + 1,
        ) from None


@contextmanager
def open_bytes(path: Path) -> Iterator[io.BufferedIOBase]:
    """A file's content, decompressed if its first bytes say so, whatever its name.

    An archive of one file stands for that file.
    """
    with read_errors(path), open_content(path) as content:
        if not is_archive(content.peek(START_BYTES)):
            yield content
            return
    with open_bytes(only_member(path)) as content:
        yield content


def first_bytes(path: Path) -> bytes:
    """Enough to tell a binary format by, an archive too."""
    with read_errors(path), open_content(path) as content:
        return content.read(START_BYTES)


@contextmanager
def read_errors(path: Path | str) -> Iterator[None]:
    try:
        yield
    except FileNotFoundError:
        raise InputError(why_missing(Path(path)), path) from None
    except (OSError, EOFError, zlib.error, lzma.LZMAError) as error:
        cause = getattr(error, "strerror", None) or f"damaged or cut short ({error})"
        raise InputError(f"the file cannot be read: {cause}", path) from None


def format_suffix(path: Path) -> str:
    """`.tsv` for `corpus.TSV.gz`."""
    return Path(without_compression(path.name)).suffix.lower()


def read_prepared(path: Path) -> Iterator[str]:
    """The lines of a file that one of our stages wrote, exactly as they were written."""
    with path.open(encoding="utf-8", newline="\n") as file:
        for line in file:
            yield line.removesuffix("\n")


def read_sentences(path: Path) -> Iterator[list[str]]:
    """The words on each line of prepared text. A blank line has none."""
    return (line.split(" ") if line else [] for line in read_prepared(path))


def write_lines(path: Path, lines: Iterable[str]) -> None:
    with atomic_file(path) as partial, partial.open("w", encoding="utf-8", newline="\n") as file:
        file.writelines(f"{line}\n" for line in lines)


def _decode(chunks: Iterable[bytes], encoding: str) -> Iterator[str]:
    """All the text before a bad byte is given before the error, so that its line is known."""
    decoder = codecs.getincrementaldecoder(encoding)()
    for chunk in chunks:
        state = decoder.getstate()
        try:
            yield decoder.decode(chunk)
        except UnicodeError:
            decoder.setstate(state)
            yield from (decoder.decode(bytes([byte])) for byte in chunk)
    yield decoder.decode(b"", final=True)


def choose_encoding(start: bytes, name: Path | str, setting: str | None) -> str:
    """What the file shows itself to be counts for more than a setting for a whole pair."""
    for mark, encoding in _BYTE_ORDER_MARKS.items():
        if start.startswith(mark):
            return encoding
    if setting is None:
        return _unmarked_utf16(start) or "utf-8"
    try:
        is_utf8 = codecs.lookup(setting).name.startswith("utf-8")
    except LookupError:
        raise InputError(f"{setting!r} is no encoding", name) from None
    if not is_utf8 and _shows_utf8(start):
        logger.warning("%s is UTF-8, so it is not read as %s", name, setting)
        return "utf-8"
    return setting


def _unmarked_utf16(start: bytes) -> str | None:
    """In UTF-16 each space and line end has a zero byte, always on the same side."""
    even, odd = start[0::2].count(0), start[1::2].count(0)
    if max(even, odd) <= len(start) // 20 + 4 * min(even, odd):
        return None
    return "utf-16-le" if odd > even else "utf-16-be"


def _shows_utf8(start: bytes) -> bool:
    try:
        return b"\0" not in start and not codecs.utf_8_decode(start)[0].isascii()
    except UnicodeError:
        return False


def _split_lines(pieces: Iterable[str]) -> Iterator[str]:
    pending, line_end, is_skipping = "", None, False
    for piece in pieces:
        if is_skipping:
            _, found, piece = piece.partition(line_end or "\n")
            line_end, is_skipping = found or line_end, not found
        pending += piece
        if line_end is None and "\n" in piece:
            line_end = "\n"
        elif line_end is None and len(pending) > MAX_LINE_LENGTH and "\r" in pending:
            line_end = "\r"
        if line_end:
            *lines, pending = pending.split(line_end)
            yield from (line.rstrip("\r") for line in lines)
        if len(pending) > MAX_LINE_LENGTH + 1:
            yield pending  # At once, so that a caller who refuses it never reads the rest.
            pending, is_skipping = "", True
    if pending.lstrip("\ufeff"):
        yield from pending.removesuffix("\r").split(line_end or "\r")
