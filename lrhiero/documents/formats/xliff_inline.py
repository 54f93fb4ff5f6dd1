"""The text and inline elements of a source in XLIFF 1.2 or 2, as parts."""

import html
import re
from collections.abc import Iterator

from lrhiero.corpus.preparing.protecting.literals import SYMBOL, TEXT, class_of
from lrhiero.corpus.reading.verbatim import Verbatim
from lrhiero.documents.formats import xml_tree
from lrhiero.documents.formats.directives import Directives
from lrhiero.documents.formats.xml_tree import Node
from lrhiero.documents.html import escape_for
from lrhiero.documents.parts import Content, Kind, Part, sign

_REFERENCE = r"&#?\w+;"
_SPACE = r"[ \t]*(?:\r\n|[\r\n])[ \t]+"
_PAIRS = ("g", "pc", "mrk")
_STARTS, _ENDS = ("bpt", "bx", "sc", "sm"), ("ept", "ex", "ec", "em")
_LINE_BREAKS = ("lb", "x-br", "xlf:lb", "xlf:pb")
_ANGULAR_TAG = re.compile(r"(START|CLOSE)_(\w+?)(?:_\d+)?")
_DIRECTIVES = Directives()


class Inline:
    """Reads the sources of one unit in their order, since a marker may span several."""

    def __init__(self, file: Verbatim, is_wanted: bool) -> None:
        self._file = file
        self._wishes = {"": is_wanted}
        """Whether to translate, by the open markers that say so. The last counts."""

    def content(self, source: Node, keeps_space: bool) -> Content | None:
        """None if it has text, and all of that is to be left alone."""
        self._keeps_space, self._has_wanted, self._has_unwanted = keeps_space, False, False
        nodes = [node for node in source.children if node.typed.strip()]
        if self._is_wanted and [node.tag for node in nodes] == [xml_tree.CDATA]:
            return self._of_cdata(source, nodes[0])
        parts = list(self._children(source))
        if not self._has_wanted and (self._has_unwanted or not self._is_wanted):
            return None
        escape = escape_for(part for part in parts if not {"&", "<"} & set(part.typed))

        def spelled(text: str) -> str:
            return self._file.with_references(escape(text))

        return Content(parts, spelled, _accepts)

    @property
    def _is_wanted(self) -> bool:
        return next(reversed(self._wishes.values()))

    def _of_cdata(self, source: Node, section: Node) -> Content:
        def escape(text: str) -> str:
            spelled = {each: self._file.with_references(each) for each in text}
            return "".join(c if spelled[c] == c else f"]]>{spelled[c]}<![CDATA[" for c in text)

        def accepts(typed: str, translation: str) -> bool:
            is_whole = translation.count("]]>") - translation.count("<![CDATA[")
            return is_whole == typed.count("]]>") - typed.count("<![CDATA[") and _DIRECTIVES.agree(
                typed, translation
            )

        before = Part(Kind.WALL, source.source[source.inner_start : section.inner_start])
        after = Part(Kind.WALL, source.source[section.inner_end : source.inner_end])
        return Content([before, *_DIRECTIVES.parts(section.inner), after], escape, accepts)

    def _children(self, parent: Node) -> Iterator[Part]:
        for node in parent.children:
            if node.tag in (xml_tree.TEXT, xml_tree.CDATA):
                yield from self._text(node)
            elif node.name in _PAIRS and node.closing:
                yield from self._pair(node)
            else:
                yield self._code(node)

    def _text(self, node: Node) -> Iterator[Part]:
        if node.inner.strip():
            self._has_wanted |= self._is_wanted
            self._has_unwanted |= not self._is_wanted
        if not self._is_wanted:
            yield Part(Kind.WALL, node.typed)
            return
        text = node.inner if node.tag == xml_tree.TEXT else html.escape(node.inner, quote=False)
        pattern = _REFERENCE if self._keeps_space else f"{_REFERENCE}|{_SPACE}"
        for number, typed in enumerate(re.split(f"({pattern})", text)):
            if number % 2 == 0:
                yield from _DIRECTIVES.parts(typed)
            else:
                yield (
                    sign(typed, html.unescape(typed))
                    if typed[0] == "&"
                    else Part(Kind.SPACE, typed)
                )

    def _pair(self, node: Node) -> Iterator[Part]:
        wish = "no" if node.get("mtype") == "protected" else node.get("translate")
        if wish:
            self._wishes[key := f"<{node.start}"] = wish != "no"
        inside = list(self._children(node))
        if wish:
            del self._wishes[key]
        is_fixed = node.get("mtype") == "seg" or _is_fixed(node)
        if wish == "no" and not is_fixed and all(part.kind is not Kind.TEXT for part in inside):
            yield Part(Kind.ATOM, node.typed, TEXT)
            return
        yield Part(Kind.WALL if is_fixed else Kind.OPENING, node.opening, node.name)
        yield from inside
        yield Part(Kind.WALL if is_fixed else Kind.CLOSING, node.closing, node.name)

    def _code(self, node: Node) -> Part:
        if node.tag == xml_tree.COMMENT or node.name == "cp":
            return Part(Kind.ATOM, node.typed, SYMBOL)
        key = node.get("startRef") or node.get("rid") or node.get("id")
        if node.name == "sm" and node.get("translate"):
            self._wishes[key] = node.get("translate") != "no"
        elif node.name == "em" and key:
            self._wishes.pop(key, None)
        if _is_fixed(node) or node.name == "it":
            return Part(Kind.WALL, node.typed)
        if node.name in _STARTS + _ENDS:
            kind = Kind.OPENING if node.name in _STARTS else Kind.CLOSING
            return Part(kind, node.typed, f"#{key}")
        if tag := _ANGULAR_TAG.fullmatch(key):
            return Part(Kind.OPENING if tag[1] == "START" else Kind.CLOSING, node.typed, tag[2])
        native = html.unescape(node.inner) or node.get("equiv-text") or node.get("equiv")
        is_ordered = bool(_DIRECTIVES.taken(native)[0])
        token = class_of("placeholder", native) if native else TEXT
        return Part(Kind.ATOM, node.typed, token, is_ordered)


def _is_fixed(node: Node) -> bool:
    is_break = (node.get("ctype") or node.get("subType")) in _LINE_BREAKS
    return is_break or node.get("canReorder") in ("no", "firstNo")


def _accepts(typed: str, translation: str) -> bool:
    if translation.count("]]>") > typed.count("]]>"):
        return False
    return _DIRECTIVES.agree(*(re.sub("<[^<>]*>", " ", text) for text in (typed, translation)))
