"""The default corpus: the translated messages in pinned wheels, which are read as zip files."""

import html
import zipfile
from collections.abc import Iterator
from pathlib import PurePosixPath

import regex

from lrhiero.config.builtin import GETTEXT_WHEELS
from lrhiero.corpus.reading.formats.catalogs import parse_catalog
from lrhiero.corpus.reading.text import single_spaces
from lrhiero.errors import InputError

_LOCALES = {
    "zh": ("zh_CN", "zh_Hans"),
    "zh_CN": ("zh_CN", "zh_Hans"),
    "zh_TW": ("zh_TW", "zh_Hant"),
}

_TAG = regex.compile(r"</?(a|b|big|br|code|em|i|li|p|small|span|strong|tt|u|ul)\b[^<>]*>")
_MNEMONIC = regex.compile(r"\s?[(（]_\w[)）]|(?<!\w)_(?=\w)")
_SENTENCE_BREAK = regex.compile(r"(?<=\w\w[.!?]) (?=\p{Lu})|(?<=[。！？]) ?(?=\w)")


def read_gettext_corpus(languages: tuple[str, str]) -> Iterator[tuple[str, str]]:
    """Distinct pairs of sentences and short labels, without markup."""
    if languages.count("en") != 1:
        raise InputError(
            f"the gettext corpus needs `en` on one side, not {' and '.join(languages)}"
        )
    into_english = languages[1] == "en"
    language = languages[0 if into_english else 1]
    pairs = dict.fromkeys(
        pair
        for english, translation in _messages(language.replace("-", "_"))
        for pair in _sentence_pairs(_plain(english), _plain(translation))
        if pair[0] != pair[1]
    )
    if not pairs:
        raise InputError(f"the gettext corpus has no messages in the language {language}")
    for english, translation in pairs:
        yield (translation, english) if into_english else (english, translation)


def _messages(locale: str) -> Iterator[tuple[str, str]]:
    folders = [(name, "LC_MESSAGES") for name in _LOCALES.get(locale, (locale,))]
    for wheel in GETTEXT_WHEELS:
        path = wheel.file.local
        try:
            with zipfile.ZipFile(path) as archive:
                members = {
                    m for m in map(PurePosixPath, archive.namelist()) if m.parts[-3:-1] in folders
                }
                for member in sorted(members):
                    # Only a .po file has the English of messages whose ids are keys.
                    lacks_source = (
                        member.suffix == ".mo" and member.with_suffix(".po") not in members
                    )
                    if member.suffix == ".po" or lacks_source:
                        content = archive.read(str(member))
                        yield from parse_catalog(content, f"{path}/{member}").messages
        except (OSError, zipfile.BadZipFile) as error:
            raise InputError(f"{error}; remove it, and it is fetched again", path) from None


def _plain(message: str) -> str:
    return single_spaces(html.unescape(_MNEMONIC.sub("", _TAG.sub("", message))))


def _sentence_pairs(english: str, translation: str) -> list[tuple[str, str]]:
    """A message is cut into sentences if its translation has as many."""
    left, right = _SENTENCE_BREAK.split(english), _SENTENCE_BREAK.split(translation)
    return (
        list(zip(left, right, strict=True)) if len(left) == len(right) else [(english, translation)]
    )
