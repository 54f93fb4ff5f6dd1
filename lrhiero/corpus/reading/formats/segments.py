"""What TMX and XLIFF share: formatting codes within a segment, and units in several languages."""

import logging
import re
import unicodedata
from collections import Counter
from collections.abc import Callable, Iterator, Mapping
from functools import cache, lru_cache
from pathlib import Path
from xml.etree.ElementTree import Element

from lrhiero.config.languages import base_language
from lrhiero.corpus.languages.codes import closest_language, fits, tag_of_name
from lrhiero.errors import InputError

logger = logging.getLogger(__name__)

Unit = dict[str, str]
"""A text by the codes of its languages."""

_CODES = {"bpt", "ept", "it", "ph", "ut", "x", "bx", "ex", "sc", "ec"}
_BLOCKS = r"br|hr|p|div|li|ul|ol|dl|dt|dd|table|tr|td|th|h[1-6]|blockquote|para|tab|line-break"
_BREAKING_CODE = re.compile(
    rf"(<|&lt;)/?(\w+:)?({_BLOCKS})(?![\w-])|\\(tab|par|line|cell|row|page|[nrt~])(?![a-z])"
    r"|\A(\s+|\\[nrt]\w*|&nbsp;)\Z",
    re.IGNORECASE,
)
_BREAKING_TYPE = re.compile(
    rf"(.*[-:_])?({_BLOCKS}|[lpc]b|(line|page)?break|newline|list-?item)", re.IGNORECASE
)
_TYPES = ("type", "ctype", "subType")
_ORIGINALS = ("equiv-text", "equiv", "equivStart", "disp", "dispStart")


def segment_text(segment: Element | None, originals: Mapping[str, str] | None = None) -> str:
    """Without its codes. One for a line break, a tab or a list item still separates words.

    `originals` are the codes that XLIFF 2 keeps apart, by their ids.
    """
    if segment is None:
        return ""
    return unicodedata.normalize("NFC", "".join(_pieces(segment, originals or {})))


@lru_cache(maxsize=256)
def declared_code(written: str) -> str:
    """Some tools write a language's name."""
    return written if len(base_language(written)) < 4 else tag_of_name(written) or written


def pairs_of_units(
    read_units: Callable[[], Iterator[Unit]], languages: tuple[str, str], path: Path
) -> Iterator[tuple[str, str]]:
    """A language that a unit lacks gives an empty side.

    Another region or script stands in only if the file has none that fits.
    """

    @cache
    def is_in_file(language: str) -> bool:
        return any(fits(language, code) for unit in read_units() for code in unit)

    seen: set[str] = set()
    misfits: Counter[tuple[str, str]] = Counter()

    def choose(language: str, codes: set[str]) -> str | None:
        code = language if language in codes else closest_language(language, codes)
        if code and not fits(language, code) and is_in_file(language):
            misfits[code, language] += 1
            return None
        return code

    has_pair = False
    for unit in read_units():
        seen.update(unit)
        source = choose(languages[0], set(unit))
        target = choose(languages[1], unit.keys() - {source})
        has_pair |= bool(source and target)
        yield unit[source] if source else "", unit[target] if target else ""
    if not has_pair:
        raise InputError(
            f"no translation unit has both {languages[0]} and {languages[1]}; set `languages` "
            f"to two of the file's: {', '.join(sorted(seen)) or 'it has none'}",
            path,
        )
    for (code, language), count in misfits.items():
        logger.warning(
            "%s: %d units have %s and no %s, so they lack a side", path, count, code, language
        )


def _pieces(element: Element, originals: Mapping[str, str]) -> Iterator[str]:
    yield element.text or ""
    for child in element:
        gap = " " * _separates(child, originals)
        yield gap
        if child.tag == "cp":
            yield " "  # A control character.
        elif child.tag not in _CODES and child.get("mtype") != "x-sdl-deleted":
            yield from _pieces(child, originals)
            yield gap
        yield child.tail or ""


def _separates(code: Element, originals: Mapping[str, str]) -> bool:
    if any(_BREAKING_TYPE.fullmatch(code.get(name, "")[:50]) for name in _TYPES):
        return True
    texts = [code.get(name, "") for name in _ORIGINALS]
    texts += [originals.get(code.get(name, ""), "") for name in ("dataRef", "dataRefStart")]
    texts += [code.text or ""] if code.tag in _CODES else []
    return any(_BREAKING_CODE.search(text[:1000]) for text in texts)
