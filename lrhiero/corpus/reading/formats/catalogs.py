"""Gettext catalogs: `.po` files and their compiled form, `.mo`."""

import gettext
import io
import re
import struct
import unicodedata
from collections.abc import Iterator
from itertools import islice
from pathlib import Path
from typing import NamedTuple

import polib

from lrhiero.config.inputs import BitextFile, File
from lrhiero.corpus.languages.codes import plain_language, standard_tag, tag_of_code
from lrhiero.corpus.reading.formats.cells import IDS, KEYS, other_than_text
from lrhiero.corpus.reading.signatures import MO_SIGNATURES
from lrhiero.corpus.reading.text import decode_lines, open_bytes, single_spaces
from lrhiero.errors import InputError

MAX_MEGABYTES, MAX_MESSAGES = 100, 1_000_000

_CHARSET = re.compile(rb"Content-Type:[^\n]{0,40}charset=(?!CHARSET)([\w.-]+)")
_DEFAULT_TEXT = re.compile(r'^Default: "(.*)"$', re.MULTILINE)
_PLURAL_RULE = re.compile(r"\bplural\s*=([^;]+)")
_ESCAPE = re.compile(r"\\(?:([0-7]{1,3})|x([0-9a-fA-F]{1,2})|(.))")
_ESCAPES_THAT_POLIB_LACKS = {"a": "\a", "'": "'", "?": "?"}
_ESCAPED_BYTE = re.compile(r"[\udc80-\udcff]")
_SAMPLE_MESSAGES = 1000
_SENTENCE_WORDS = 5


class Message(NamedTuple):
    key: str
    original: str
    translation: str
    """Empty if it is missing or fuzzy."""


class Catalog(NamedTuple):
    language: str
    """Of the translations; empty if the header does not say."""
    source_language: str
    """Likewise, of the originals."""
    entries: list[Message]

    @property
    def messages(self) -> list[tuple[str, str]]:
        """Originals with their translations. Fuzzy and untranslated ones are left out."""
        return [(each.original, each.translation) for each in self.entries if each.translation]

    def has_keys(self) -> bool:
        """Whether the ids are such as `menu.open`, where there are no originals."""
        sample = self.entries[:_SAMPLE_MESSAGES]
        ids, texts = (other_than_text(each[column] for each in sample) for column in (1, 2))
        if ids in (KEYS, IDS):
            return texts != ids
        # Plain words, such as `title`, are keys if they stand for sentences.
        done = [each for each in sample if each.translation]
        words = [e for e in done if e.original.isascii() and e.original.isidentifier()]
        sentences = sum(len(each.translation.split()) >= _SENTENCE_WORDS for each in words)
        return 10 * len(words) >= 9 * len(done) and 2 * sentences > max(4, len(done))

    def texts(self) -> Iterator[tuple[str, str]]:
        """Keys and texts. A catalog in the language of its ids need not repeat them."""
        is_original = plain_language(self.language or "en") == (self.source_language or "en")
        is_original = is_original and (bool(self.language) or not self.messages)
        has_text_ids = is_original and not self.has_keys()
        for key, original, translation in self.entries:
            if text := translation or original * has_text_ids:
                yield key, text


def read_catalog(file: BitextFile, languages: tuple[str, str]) -> Iterator[tuple[str, str]]:
    catalog = load_catalog(file)
    source, target = map(plain_language, languages)
    if file.columns:
        source_is_translation = file.columns[0] in (2, "msgstr")
    elif catalog.has_keys():
        raise InputError(
            f"the message ids are keys, such as {catalog.entries[0].original!r}, so it holds one "
            "language; name it and the other language's catalog as `source` and `target`",
            file.local,
        )
    elif catalog.language:
        if plain_language(catalog.language) not in (source, target):
            cause = f"the catalog's language is {catalog.language}, not {' or '.join(languages)}"
            raise InputError(f"{cause}; to read it anyway, give `columns`", file.local)
        source_is_translation = plain_language(catalog.language) == source
    else:
        source_is_translation = target == (catalog.source_language or "en")
    for original, translation in catalog.messages:
        yield (translation, original) if source_is_translation else (original, translation)


def load_catalog(file: File) -> Catalog:
    with open_bytes(file.local) as stream:
        content = b"".join(islice(iter(lambda: stream.read(10**6), b""), MAX_MEGABYTES + 1))
    if len(content) > MAX_MEGABYTES * 10**6 or _count_messages(content) > MAX_MESSAGES:
        limits = f"{MAX_MEGABYTES} MB and {MAX_MESSAGES:,} messages"
        raise InputError(f"a catalog may have {limits}; split it", file.local)
    return parse_catalog(content, file.local, file.encoding)


def _count_messages(content: bytes) -> int:
    if content.startswith(MO_SIGNATURES):
        return 0  # Its size bounds them.
    return content.replace(b"\0", b"").count(b"msgid ")


def declared_charset(content: bytes) -> str | None:
    declared = _CHARSET.search(content)
    return declared[1].decode() if declared else None


def parse_catalog(content: bytes, name: Path | str, encoding: str | None = None) -> Catalog:
    encoding = encoding or declared_charset(content)
    parse = _parse_mo if content.startswith(MO_SIGNATURES) else _parse_po
    entries = parse(content, name, encoding)
    header = entries.metadata
    forms = _forms_for_one_and_two(header.get("Plural-Forms", ""))

    def text(written: str, line: int | None) -> str:
        if _ESCAPED_BYTE.search(written):
            try:
                codec = encoding or "utf-8"
                written = written.encode(codec, "surrogateescape").decode(codec)
            except (UnicodeError, LookupError):
                cause = f"the message's escapes are not valid {encoding or 'utf-8'}"
                raise InputError(cause, name, line) from None
        return unicodedata.normalize("NFC", written)

    messages = [
        Message(
            f"{entry.msgctxt or ''}\x04{key}",
            text(original, line := getattr(entry, "linenum", None)),
            "" if "fuzzy" in entry.flags else text(translation, line),
        )
        for entry in entries
        if not entry.obsolete
        for key, original, translation in _messages(entry, forms)
        if original
    ]
    language = header.get("Language", "")
    language = language if tag_of_code(language) else standard_tag(language) or language
    source_language = standard_tag(header.get("X-Source-Language", "")) or ""
    return Catalog(language, plain_language(source_language), messages)


def _parse_po(content: bytes, name: Path | str, encoding: str | None) -> polib.POFile:
    # polib would end a line at U+2028 too, and would open a text that is the name of a file.
    lines = decode_lines(io.BytesIO(content), name, encoding)
    text = "".join(single_spaces(line) + "\n" for line in lines)
    try:
        return polib.pofile(_ESCAPE.sub(_as_polib_reads_it, text), encoding="utf-8")
    except (OSError, ValueError, IndexError) as error:
        line = re.search(r"line (\d+)", str(error))
        raise InputError(
            "this is not valid in a .po file", name, int(line[1]) if line else None
        ) from None


def _as_polib_reads_it(escape: re.Match[str]) -> str:
    """The bytes of a character may be on two lines, so they are marked, and decoded later."""
    if escape[3]:
        return _ESCAPES_THAT_POLIB_LACKS.get(escape[3], escape[0])
    byte = (int(escape[1], 8) if escape[1] else int(escape[2], 16)) & 0xFF
    if byte >= 0x80:
        return chr(0xDC00 + byte)
    return " " if not byte or chr(byte).isspace() else polib.escape(chr(byte))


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


def _forms_for_one_and_two(plural_forms: str) -> tuple[int, int] | None:
    """None if the header has no rule that works."""
    if not (rule := _PLURAL_RULE.search(plural_forms)):
        return None
    try:
        form = gettext.c2py(rule[1].strip())  # It takes nothing but arithmetic on n.
        return form(1), form(2)
    except (ValueError, ArithmeticError, SyntaxError):
        return None


def _messages(entry: polib.POEntry, chosen: tuple[int, int] | None) -> Iterator[Message]:
    if not entry.msgid_plural:
        # Zope's message ids are keys, with the English in a comment.
        default = _DEFAULT_TEXT.search(entry.comment or "")
        yield Message(
            entry.msgid, polib.unescape(default[1]) if default else entry.msgid, entry.msgstr
        )
    elif forms := entry.msgstr_plural:
        one, two = chosen if chosen and set(chosen) <= forms.keys() else (min(forms), max(forms))
        if one != two:
            yield Message(entry.msgid, entry.msgid, forms[one])
        yield Message(f"{entry.msgid}\0", entry.msgid_plural, forms[two])
