"""Gettext catalogs: `.po` files and their compiled form, `.mo`."""

import io
import re
import struct
import unicodedata
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import polib

from lrhiero.config.inputs import BitextFile
from lrhiero.config.languages import base_language
from lrhiero.corpus.reading.text import decode_lines, open_bytes, split_words
from lrhiero.errors import InputError

MO_SIGNATURES = (b"\xde\x12\x04\x95", b"\x95\x04\x12\xde")

_CHARSET = re.compile(rb"Content-Type:[^\n]{0,40}charset=(?!CHARSET)([\w.-]+)")
_DEFAULT_TEXT = re.compile(r'^Default: "(.*)"$', re.MULTILINE)


class Catalog(NamedTuple):
    language: str
    """Of the translations; empty if the header does not say."""
    messages: list[tuple[str, str]]
    """Originals with their translations. Fuzzy, obsolete and untranslated ones are left out."""


def read_catalog(file: BitextFile, languages: tuple[str, str]) -> Iterator[tuple[str, str]]:
    catalog = load_catalog(file)
    source, target = map(base_language, languages)
    if file.columns:
        source_is_translation = file.columns[0] == 2
    elif catalog.language:
        if base_language(catalog.language) not in (source, target):
            cause = f"the catalog's language is {catalog.language}, not {' or '.join(languages)}"
            raise InputError(f"{cause}; to read it anyway, give `columns`", file.local)
        source_is_translation = base_language(catalog.language) == source
    else:
        source_is_translation = target == "en"
    for original, translation in catalog.messages:
        yield (translation, original) if source_is_translation else (original, translation)


def load_catalog(file: BitextFile) -> Catalog:
    with open_bytes(file.local) as stream:
        return parse_catalog(stream.read(), file.local, file.encoding)


def parse_catalog(content: bytes, name: Path | str, encoding: str | None = None) -> Catalog:
    declared = _CHARSET.search(content)
    encoding = encoding or (declared[1].decode() if declared else None)
    parse = _parse_mo if content.startswith(MO_SIGNATURES) else _parse_po
    entries = parse(content, name, encoding)
    messages = [
        (unicodedata.normalize("NFC", original), unicodedata.normalize("NFC", translation))
        for entry in entries
        if not entry.obsolete and "fuzzy" not in entry.flags
        for original, translation in _messages(entry)
        if original and translation
    ]
    return Catalog(entries.metadata.get("Language", ""), messages)


def _parse_po(content: bytes, name: Path | str, encoding: str | None) -> polib.POFile:
    # polib would end a line at U+2028 too, and would open a text that is the name of a file.
    lines = decode_lines(io.BytesIO(content), name, encoding)
    text = "".join(" ".join(split_words(line)) + "\n" for line in lines)
    try:
        return polib.pofile(text, encoding="utf-8")
    except (OSError, ValueError, IndexError) as error:
        line = re.search(r"line (\d+)", str(error))
        raise InputError(
            "this is not valid in a .po file", name, int(line[1]) if line else None
        ) from None


def _parse_mo(content: bytes, name: Path | str, encoding: str | None) -> polib.MOFile:
    try:
        _require_whole_strings(content)
        return polib.mofile(content, encoding=encoding or "utf-8")
    except (UnicodeError, LookupError):
        cause = f"the catalog is not valid {encoding or 'utf-8'}; give its `encoding`"
        raise InputError(cause, name) from None
    except (OSError, ValueError, struct.error):
        raise InputError("the catalog is damaged or cut short", name) from None


def _require_whole_strings(content: bytes) -> None:
    """polib takes a string that runs past the end of the file for a shorter one."""
    order = "<" if content.startswith(MO_SIGNATURES[0]) else ">"
    count, *tables = struct.unpack_from(f"{order}3I", content, 8)
    for table in tables:
        numbers = struct.unpack_from(f"{order}{2 * count}I", content, table)
        lengths, offsets = numbers[0::2], numbers[1::2]
        ends = map(sum, zip(lengths, offsets, strict=True))
        if max(sum(lengths), max(ends, default=0)) >= len(content):
            raise ValueError("the strings do not fit into the file")


def _messages(entry: polib.POEntry) -> Iterator[tuple[str, str]]:
    if not entry.msgid_plural:
        # Zope's message ids are keys, with the English in a comment.
        default = _DEFAULT_TEXT.search(entry.comment or "")
        yield polib.unescape(default[1]) if default else entry.msgid, entry.msgstr
        return
    forms = [form for _, form in sorted(entry.msgstr_plural.items())]
    if len(forms) > 1:
        yield entry.msgid, forms[0]
    if forms:
        yield entry.msgid_plural, forms[-1]
