"""Cutting HTML into tags and text as a browser does, with every character kept."""

import html
import re
from collections.abc import Iterator
from html.entities import html5
from typing import NamedTuple

from lrhiero.corpus.preparing.protecting.literals import SYMBOL, TEXT
from lrhiero.documents.parts import Kind, Part, sign

_S = r"\t\n\f\r "
_ATTRIBUTE = (
    rf"""([^{_S}/>][^{_S}/>=]*+)"""
    rf"""(?:[{_S}]*+=[{_S}]*+(?:"([^"]*+)(?:"|\Z)|'([^']*+)(?:'|\Z)|((?:<\?.*?\?>|[^{_S}>])*+)))?+"""
)
_ATTRIBUTES = re.compile(_ATTRIBUTE)
# What is never closed runs to the end, so that no failed match reads the text twice.
_MARKUP = re.compile(
    rf"""<(?P<end>/)?(?P<name>[A-Za-z][^{_S}/>]*+)
        (?P<attributes>(?:[{_S}/]|<\?(?:php|=).*?(?:\?>|\Z)|{_ATTRIBUTE})*+) (?:>|\Z)
    | (?P<comment> <!--(?:-?>|.*?(?:--!?>|\Z)) )
    | (?P<program> <\?(?:php|=).*?(?:\?>|\Z) )
    | <!\[CDATA\[.*?(?:\]\]>|\Z) | <[!?/][^>]*+(?:>|\Z)""",
    re.VERBOSE | re.DOTALL,
)
_IN_TEXT = re.compile(
    rf"(?P<space>[{_S}]{{2,}}|[\t\n\f\r])|&(?:#[0-9]{{1,10}}|#[xX][0-9A-Fa-f]{{1,10}}|\w{{2,32}});?"
)
_RAW_TEXT = frozenset(("script", "style", "xmp", "iframe", "noembed", "noframes", "textarea"))
_IN_SCRIPT = re.compile(rf"<!(?=--)|-->|<(/?)script(?=[{_S}/>])", re.IGNORECASE)


class Tag(NamedTuple):
    typed: str
    name: str
    is_end: bool
    attributes: dict[str, str]

    @property
    def closes_itself(self) -> bool:
        return self.typed.endswith("/>")


def tokens_of(source: str) -> Iterator[Tag | Part]:
    done = 0
    while found := _MARKUP.search(source, done):
        yield from text_parts(source[done : found.start()])
        done = found.end()
        if not found["name"]:
            value = SYMBOL if found["comment"] else TEXT if found["program"] else ""
            yield Part(Kind.ATOM if value and found[0][-1] == ">" else Kind.WALL, found[0], value)
            continue
        yield (tag := _tag(found))
        # XHTML may close these elements in their own tag.
        if not (tag.is_end or tag.closes_itself) and (end := _end_of_raw(source, done, tag.name)):
            raw, done = source[done:end], end
            yield from text_parts(raw) if tag.name == "title" else [Part(Kind.WALL, raw)]
    yield from text_parts(source[done:])


def text_parts(text: str) -> Iterator[Part]:
    done = 0
    for found in _IN_TEXT.finditer(text):
        if part := Part(Kind.SPACE, found[0]) if found["space"] else _reference(found[0]):
            if found.start() > done:
                yield Part(Kind.TEXT, text[done : found.start()])
            yield part
            done = found.end()
    if done < len(text):
        yield Part(Kind.TEXT, text[done:])


def _reference(typed: str) -> Part | None:
    if typed[1] == "#" or typed[1:] in html5:
        return sign(typed, html.unescape(typed))
    return Part(Kind.ATOM, typed, TEXT) if typed.endswith(";") else None


def _tag(found: re.Match[str]) -> Tag:
    attributes: dict[str, str] = {}
    for name, *values in _ATTRIBUTES.findall(found["attributes"]):
        attributes.setdefault(name.lower(), "".join(values))
    return Tag(found[0], found["name"].lower(), bool(found["end"]), attributes)


def _end_of_raw(source: str, start: int, name: str) -> int | None:
    """For an element in which `<` starts no tag."""
    if name == "script":
        return _end_of_script(source, start)
    if name == "plaintext":
        return len(source)
    if name not in _RAW_TEXT and name != "title":
        return None
    found = re.compile(rf"</{name}(?=[{_S}/>])", re.IGNORECASE).search(source, start)
    return found.start() if found else len(source)


def _end_of_script(source: str, start: int) -> int:
    """Within `<!--`, a script may write another one."""
    is_in_comment = is_in_other = False
    for found in _IN_SCRIPT.finditer(source, start):
        if found[1] is None:
            is_in_comment = found[0] == "<!"
            is_in_other &= is_in_comment
        elif found[1] and not is_in_other:
            return found.start()
        else:
            is_in_other = is_in_comment and not found[1]
    return len(source)
