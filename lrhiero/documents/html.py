"""HTML pages and fragments. Only the text between the tags changes."""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from itertools import groupby
from typing import NamedTuple

from lrhiero.corpus.languages.codes import plain_language
from lrhiero.corpus.preparing.protecting.literals import CODE, SYMBOL, TEXT
from lrhiero.corpus.preparing.protecting.scanning import BLOCKS
from lrhiero.documents.html_tokens import Tag, tokens_of
from lrhiero.documents.parts import Content, Kind, Part, plain_signs
from lrhiero.documents.translating import translate_content
from lrhiero.translator import Translator


def _names(text: str) -> frozenset[str]:
    return frozenset(text.split())


_BLOCKS = BLOCKS | _names(
    "area audio base button canvas center col colgroup datalist dialog dir frame frameset hgroup "
    "iframe link listing map menu meta noembed noframes noscript object optgroup param plaintext "
    "pre rp rt script search select source style template textarea track video xmp"
)
_VOID = _names("area base br col embed frame hr img input link meta param source track wbr")
_CODE = _names("code kbd listing math pre samp script style textarea tt var")
_DRAWINGS = _names("picture svg")
_IN_PARAGRAPHS = _names(
    "area audio br button canvas datalist iframe link map meta noscript object optgroup option "
    "param rp rt script select source style template textarea track video"
)
_ENDED_BY = {
    "p": _BLOCKS - _IN_PARAGRAPHS,
    "li": _names("li"),
    **dict.fromkeys(("dt", "dd"), _names("dt dd")),
    **dict.fromkeys(("td", "th", "caption"), _names("td th tr thead tbody tfoot")),
    "tr": _names("tr tbody tfoot"),
    **dict.fromkeys(("thead", "tbody"), _names("tbody tfoot")),
    "option": _names("option optgroup"),
    "head": _names("body"),
}
"""The start tags that end an element whose end tag may be left out."""
_ENTITIES = {"&": "&amp;", "<": "&lt;", ">": "&gt;"}
_HARMLESS = {"&": r"&(?=\s|&\s|\w+=)(?!\w*;)", "<": r"<(?=[\s=\d])", ">": ">"}


def translate_html(translator: Translator, html: str) -> str:
    """A fragment or a whole page, with every tag, comment and script as it was typed."""
    parts = Elements(translator.languages).parts(tokens_of(html))
    return translate_content(translator, Content(parts, escape_for(parts)))


def escape_for(parts: Iterable[Part]) -> Callable[[str], str]:
    """A sign that the author left bare, as in a template's `a > b`, stays so where that is safe."""
    bare = "|".join(_HARMLESS[sign] for sign in sorted(plain_signs(parts) & _HARMLESS.keys()))
    pattern = re.compile(f"({bare or '(?!)'})|[&<>]")
    return lambda text: pattern.sub(lambda found: found[1] or _ENTITIES[found[0]], text)


class _Kept:
    """An element that is not translated."""

    def __init__(self, token: str) -> None:
        self.token, self.is_closed = token, False


class _Open(NamedTuple):
    name: str
    kept: _Kept | None
    """The outermost element that keeps its content from being translated."""
    starts_kept: bool = False


class Elements:
    """Follows the open elements, also from one block of Markdown to the next."""

    def __init__(self, languages: tuple[str, str] | None) -> None:
        self._languages = {plain_language(languages[0])} if languages else None
        self._open = [_Open("", None)]
        self._counts: Counter[str] = Counter()

    def parts(self, tokens: Iterable[Tag | Part]) -> list[Part]:
        """What is not to be translated becomes a wall, or within a sentence an atom."""
        parts = []
        for kept, group in groupby(self._read(tokens), lambda each: each[0]):
            run = [part for _, part in group]
            if kept is None:
                parts += run
                continue
            is_atom = kept.token and kept.is_closed and all(p.kind is not Kind.WALL for p in run)
            typed = "".join(part.typed for part in run)
            parts.append(Part(Kind.ATOM, typed, kept.token) if is_atom else Part(Kind.WALL, typed))
        return parts

    def _read(self, tokens: Iterable[Tag | Part]) -> Iterator[tuple[_Kept | None, Part]]:
        for token in tokens:
            if isinstance(token, Part):
                yield self._open[-1].kept, token
            else:
                yield self._end(token) if token.is_end else self._start(token)

    def _start(self, tag: Tag) -> tuple[_Kept | None, Part]:
        while tag.name in _ENDED_BY.get(self._open[-1].name, ()):
            self._pop()
        outer = self._open[-1].kept
        if tag.name in _VOID or tag.closes_itself:
            is_wall = tag.name in _BLOCKS and not (outer and outer.token == SYMBOL)
            token = SYMBOL if tag.name in _VOID | _DRAWINGS else TEXT
            return outer, Part(Kind.WALL if is_wall else Kind.ATOM, tag.typed, token)
        kept = self._kept(tag, outer)
        self._open.append(_Open(tag.name, kept, kept is not None and kept is not outer))
        self._counts[tag.name] += 1
        return kept, _mark(Kind.OPENING, tag, kept)

    def _end(self, tag: Tag) -> tuple[_Kept | None, Part]:
        if not self._counts[tag.name]:
            return self._open[-1].kept, Part(Kind.WALL, tag.typed)
        while (element := self._pop()).name != tag.name:
            pass
        if element.kept and element.starts_kept:
            element.kept.is_closed = True
        return element.kept, _mark(Kind.CLOSING, tag, element.kept)

    def _pop(self) -> _Open:
        self._counts[self._open[-1].name] -= 1
        return self._open.pop()

    def _kept(self, tag: Tag, outer: _Kept | None) -> _Kept | None:
        wish = tag.attributes.get("translate", "inherit").lower()
        if wish in ("yes", ""):
            return None
        if outer:
            return outer
        if tag.name in _CODE | _DRAWINGS:
            return _Kept(CODE if tag.name in _CODE else SYMBOL)
        is_unwanted = wish == "no" or "notranslate" in tag.attributes.get("class", "").split()
        return _Kept(TEXT) if is_unwanted or self._is_foreign(tag) else None

    def _is_foreign(self, tag: Tag) -> bool:
        """A page's own `lang` is often its template's, and so is no reason to leave it alone."""
        code = tag.attributes.get("lang") or tag.attributes.get("xml:lang")
        if not (code and self._languages):
            return False
        if tag.name in ("html", "body"):
            self._languages.add(plain_language(code))
        return plain_language(code) not in self._languages


def _mark(kind: Kind, tag: Tag, kept: _Kept | None) -> Part:
    is_drawn = kept and kept.token == SYMBOL  # SVG has a `title` and a `style` of its own.
    return Part(Kind.WALL if tag.name in _BLOCKS and not is_drawn else kind, tag.typed, tag.name)
