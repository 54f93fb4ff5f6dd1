"""Telling the format of a file that holds both languages, and reading it."""

import re
from collections.abc import Iterator

from lrhiero.config.inputs import BitextFile, BitextFormat, File
from lrhiero.corpus.reading.formats.catalogs import MO_SIGNATURES, load_catalog, read_catalog
from lrhiero.corpus.reading.formats.tables import BARS, header_languages, read_table
from lrhiero.corpus.reading.formats.tmx import read_tmx, tmx_languages
from lrhiero.corpus.reading.formats.wmt import read_wmt_xml, wmt_xml_languages
from lrhiero.corpus.reading.text import decode_text, format_suffix, open_bytes
from lrhiero.errors import InputError

_FORMAT_OF_SUFFIX: dict[str, BitextFormat] = {
    ".tsv": "tsv",
    ".csv": "csv",
    ".tmx": "tmx",
    ".po": "po",
    ".mo": "mo",
}
_FORMAT_OF_CONTENT: dict[str, BitextFormat] = {
    r"\A\s*<[^\0]*<(tu|body)\b": "tmx",
    r"\A\s*<[^\0]*<src\b": "wmt-xml",
    r'^msgid\s+"': "po",
}


def read_bitext(file: BitextFile, languages: tuple[str, str]) -> Iterator[tuple[str, ...]]:
    """Rows of a source sentence and its translations. Only WMT XML has more than one."""
    match bitext_format := detect_format(file):
        case "tmx":
            yield from read_tmx(file, languages)
        case "wmt-xml":
            yield from read_wmt_xml(file, languages)
        case "po" | "mo":
            yield from read_catalog(file, languages)
        case _:
            yield from read_table(file, bitext_format, languages)


def bitext_languages(file: BitextFile) -> list[str]:
    """The languages that the file itself names, the likelier source first."""
    match bitext_format := detect_format(file):
        case "tmx":
            return tmx_languages(file)
        case "wmt-xml":
            return wmt_xml_languages(file)
        case "po" | "mo":
            language = load_catalog(file).language
            return [language, "en"] if language else []
        case _:
            return header_languages(file, bitext_format)


def detect_format(file: BitextFile) -> BitextFormat:
    if known := file.format or _FORMAT_OF_SUFFIX.get(format_suffix(file.local)):
        return known
    with open_bytes(file.local) as stream:
        if stream.read(4) in MO_SIGNATURES:
            return "mo"
    start = start_of(file)
    for pattern, bitext_format in _FORMAT_OF_CONTENT.items():
        if re.search(pattern, start, re.MULTILINE):
            return bitext_format
    lines = start.split("\n")
    with_bars = sum(BARS.search(line) is not None for line in lines)
    with_tabs = sum("\t" in line for line in lines)
    if with_bars or with_tabs:
        return "bars" if with_bars > with_tabs else "tsv"
    raise InputError(
        "no tab or ||| separates two languages, and this is not TMX, WMT XML or a gettext "
        "catalog; give its `format`, or name it as `source` if it holds one language",
        file.local,
    )


def start_of(file: File) -> str:
    """Enough text to tell a format by. A bad byte is left for the format's reader to report."""
    start = ""
    with open_bytes(file.local) as stream:
        try:
            for piece in decode_text(stream, file.local, file.encoding):
                start += piece
                if len(start) > 10_000:
                    break
        except InputError:
            stream.seek(0)
            start = stream.read(10_000).decode("latin-1")
    return start.lstrip("\ufeff")
