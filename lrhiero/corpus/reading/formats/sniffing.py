"""Telling a file's format from its content, or else from its name."""

import logging
import re

from lrhiero.config.inputs import BitextFile, BitextFormat, File
from lrhiero.corpus.reading.archives import WORKBOOK, document_kind
from lrhiero.corpus.reading.formats.records import is_json_lines
from lrhiero.corpus.reading.formats.tables import BARS, FEWEST_EVEN_ROWS, is_csv
from lrhiero.corpus.reading.signatures import (
    MO_SIGNATURES,
    PARQUET,
    binary_kind,
    is_zip,
    refuse_binary,
)
from lrhiero.corpus.reading.text import decode_text, first_bytes, format_suffix, open_bytes
from lrhiero.errors import InputError

logger = logging.getLogger(__name__)

_FORMAT_OF_SUFFIX: dict[str, BitextFormat] = {
    **{".tsv": "tsv", ".csv": "csv", ".tmx": "tmx", ".po": "po", ".mo": "mo"},
    **dict.fromkeys((".xlf", ".xliff", ".sdlxliff", ".mqxliff"), "xliff"),
    **dict.fromkeys((".jsonl", ".ndjson"), "json"),
    ".parquet": "parquet",
}
_PROLOGUE = r"\A\s*(?:<[?!](?:--(?s:.*?)--|[^<>]*+)>\s*)*+"
_FORMAT_OF_CONTENT: dict[str, BitextFormat] = {
    rf"{_PROLOGUE}<(\w+:)?xliff[\s>]": "xliff",
    rf"{_PROLOGUE}<tmx[\s>]": "tmx",
    r'(?:\s*+#[^\r\n]*+)*+\s*+msg(id|ctxt)[ \t]+"(?s:.*?)[\r\n]msgstr': "po",
}
_LIKELY_FORMATS: dict[str, BitextFormat] = {
    r"\A\s*<[^\0]*<(tu|body)\b": "tmx",
    r"\A\s*<[^\0]*<src\b": "wmt-xml",
    r'^msgid\s+"': "po",
}
_START_CHARACTERS = 10_000


def detect_format(file: BitextFile) -> BitextFormat:
    """What a binary file shows itself to be counts for more than its name or a setting."""
    if binary := binary_format(file):
        if file.format not in (None, binary):
            kind = binary_kind(first_bytes(file.local)) or WORKBOOK
            logger.warning("%s is %s, so it is not read as %s", file.local, kind, file.format)
        return binary
    if file.format:
        return file.format
    start, suffix = start_of(file), format_suffix(file.local)
    if not start.strip() and suffix not in _FORMAT_OF_SUFFIX and len(start) < _START_CHARACTERS:
        raise InputError("the file is empty", file.local)
    if suffix == ".tsv" and "\t" not in start and is_csv(start, needs_header=False):
        return "csv"
    if known := format_shown(file, start) or _FORMAT_OF_SUFFIX.get(suffix):
        return known
    for pattern, bitext_format in _LIKELY_FORMATS.items():
        if re.search(pattern, start, re.MULTILINE):
            return bitext_format
    if is_json_lines(start) or re.match(r'\s*(\[\s*)?(\{\s*"[^"\n]*"\s*:|\[\s*\[\s*")', start):
        return "json"
    lines = start.split("\n")
    with_bars = sum(BARS.search(line) is not None for line in lines)
    with_tabs = sum("\t" in line for line in lines)
    if suffix == ".json":
        return "json"
    if with_bars or with_tabs:
        return "bars" if with_bars > with_tabs else "tsv"
    if "<!DOCTYPE TS>" in start:
        raise InputError("this is a Qt catalog; write it as XLIFF with `lconvert`", file.local)
    if is_csv(start, needs_header=len(lines) < FEWEST_EVEN_ROWS):
        return "csv"
    raise InputError(
        "no tab or ||| separates two languages, and this is not TMX, XLIFF, WMT XML, JSON or a "
        "gettext catalog; give its `format`, or name it as `source` if it holds one language",
        file.local,
    )


def binary_format(file: File) -> BitextFormat | None:
    start = first_bytes(file.local)
    if is_zip(start):
        return "workbook" if document_kind(file.local) == WORKBOOK else None
    if start.startswith(MO_SIGNATURES):
        return "mo"
    return "parquet" if binary_kind(start) == PARQUET else None


def format_shown(file: File, start: str) -> BitextFormat | None:
    """One that no plain text would be taken for."""
    if not start and first_bytes(file.local).startswith(MO_SIGNATURES):
        return "mo"
    if format_suffix(file.local) == ".po":
        return "po"
    return next((kind for mark, kind in _FORMAT_OF_CONTENT.items() if re.match(mark, start)), None)


def start_of(file: File) -> str:
    """Enough text to tell a format by. A bad byte is left for the format's reader to report."""
    start = ""
    with open_bytes(file.local) as stream:
        try:
            for piece in decode_text(stream, file.local, file.encoding):
                start += piece
                if len(start) > _START_CHARACTERS:
                    break
        except InputError:
            stream.seek(0)
            if (content := stream.read(_START_CHARACTERS)).startswith(MO_SIGNATURES):
                return ""
            refuse_binary(content, file.local)
            start = content.decode("latin-1")
    return start.lstrip("\ufeff")
