"""XLIFF 1.2 and 2. Missing targets are added, in a state that asks for review."""

import re
from collections.abc import Hashable, Iterator, Sequence
from functools import cached_property
from itertools import count
from typing import NamedTuple

from lrhiero.corpus.reading.formats.xml import declared_encoding
from lrhiero.corpus.reading.verbatim import Edit
from lrhiero.documents.formats.document import Document, Languages, Passage, is_other_language
from lrhiero.documents.formats.xliff_inline import Inline
from lrhiero.documents.formats.xml_tree import CDATA, COMMENT, Node, read_tree

_TO_REVIEW_IN_1 = {"state": "needs-review-translation", "state-qualifier": "mt-suggestion"}
_TO_REVIEW_IN_2 = {"state": "translated", "subState": "lrhiero:needs-review"}
_UNTRANSLATED = ("new", "needs-translation", "initial")
_SETTLED = ("final", "signed-off", "reviewed")
_SHARED = re.compile(r"\s(?:xmlns|xml:space\s*=\s*.(?:preserve|default))")
"""The attributes of a source that its target needs too."""


class _Unit(NamedTuple):
    node: Node
    file: Node
    is_wanted: bool
    space: str


class _Slot(NamedTuple):
    """Where one translation goes."""

    unit: _Unit
    segment: Node
    """In XLIFF 1.2, the unit."""
    source: Node
    target: Node | None


class Xliff(Document):
    is_bilingual = True

    @staticmethod
    def encoding_of(content: bytes) -> str | None:
        return declared_encoding(content)

    def passages(self, languages: Languages) -> list[Passage]:
        self._languages, self._slots, passages = languages, [], []
        files = self._files_in(languages)
        for unit in (
            unit
            for file in files
            for unit in _units(_Unit(file, file, True, self._root.get("xml:space")))
        ):
            inline = Inline(self.file, unit.is_wanted)
            for slot in self._slots_of(unit):
                keeps_space = slot.source.get("xml:space", unit.space) == "preserve"
                content = inline.content(slot.source, keeps_space)
                if content and self._is_open(slot):
                    self._slots.append(slot)
                    passages.append(Passage(slot.source.start, content))
        return passages

    def edits(self, translations: Sequence[str | None]) -> Iterator[Edit]:
        settings: dict[Node, dict[str, str]] = {}
        for slot, text in zip(self._slots, translations, strict=True):
            if text is None:
                continue
            yield slot.target.with_content(text) if slot.target else self._added(slot, text)
            if self._is_version_2:
                settings[slot.segment] = _TO_REVIEW_IN_2
            elif target := slot.segment.first("target"):
                settings[target] = _TO_REVIEW_IN_1
            owner, (_, name) = self._declaration(slot.unit.file)
            if not owner.get(name) and self._languages:
                settings[owner] = {name: self._languages[1].replace("_", "-")}
            elif not owner.get(name) and self._is_version_2:
                cause = "targets need a trgLang, and the model does not know its languages; add it"
                raise self.file.fault(cause, owner.start)
        for node, values in settings.items():
            yield from node.with_attributes(values)

    def reviewed(self) -> dict[Hashable, int]:
        units = (u for file in self._root.all("file") for u in _units(_Unit(file, file, True, "")))
        return {
            (slot.unit.node.get("id"), slot.target.inner): slot.target.start
            for unit in units
            for slot in self._slots_of(unit)
            if slot.target and not _is_blank(slot.target) and not self._awaits_review(slot)
        }

    @cached_property
    def _root(self) -> Node:
        root = read_tree(self.file)
        if root.name != "xliff":
            raise self.file.fault(f"the root is <{root.tag}>, so this is no XLIFF", root.start)
        if root.get("version", "1")[:1] not in ("1", "2"):
            raise self.file.fault(f"XLIFF {root.get('version')} is not known", root.start)
        return root

    @cached_property
    def _is_version_2(self) -> bool:
        return self._root.get("version").startswith("2") or bool(self._root.get("srcLang"))

    def _declaration(self, file: Node) -> tuple[Node, tuple[str, str]]:
        """The element that names a file's languages, and its attributes for them."""
        if self._is_version_2:
            return self._root, ("srcLang", "trgLang")
        return file, ("source-language", "target-language")

    def _files_in(self, languages: Languages) -> list[Node]:
        """XLIFF 1.2 may hold files in several languages."""
        files, fitting, faults = self._root.all("file"), [], []
        if not files:
            raise self.file.fault("<xliff> holds no <file>", self._root.start)
        if not languages:
            return files
        for file in files:
            owner, names = self._declaration(file)
            sides = zip(names, languages, strict=True)
            if wrong := [name for name, code in sides if is_other_language(owner.get(name), code)]:
                cause = f"{wrong[0]} is {owner.get(wrong[0])}, but the model translates"
                faults.append(self.file.fault(f"{cause} {' into '.join(languages)}", owner.start))
            else:
                fitting.append(file)
        if not fitting:
            raise faults[0]
        return fitting

    def _slots_of(self, unit: _Unit) -> Iterator[_Slot]:
        for segment in unit.node.all("segment", "ignorable") if self._is_version_2 else [unit.node]:
            source = segment.first("seg-source") or segment.first("source")
            if not source:
                raise self.file.fault(f"<{segment.tag}> has no <source>", segment.start)
            target = segment.first("target")
            sources, targets = _sentences(source), _sentences(target) if target else {}
            if sources.keys() & targets.keys():
                for mark in filter(targets.__contains__, sources):
                    yield _Slot(unit, segment, sources[mark], targets[mark])
            else:
                yield _Slot(unit, segment, source, target)

    def _state(self, slot: _Slot, name: str = "state") -> str:
        owner = slot.segment if self._is_version_2 else slot.segment.first("target")
        return owner.get(name) if owner else ""

    def _is_open(self, slot: _Slot) -> bool:
        """Some tools start a target as a copy of its source, and say so in its state."""
        if slot.segment.name == "ignorable" or _is_blank(slot.source):
            return False
        if slot.segment.get("approved") == "yes" or self._state(slot) in _SETTLED:
            return False
        if not slot.target or _is_blank(slot.target):
            return True
        return self._state(slot) in _UNTRANSLATED and slot.target.inner == slot.source.inner

    def _awaits_review(self, slot: _Slot) -> bool:
        state = self._state(slot)
        if self._is_version_2 and all(
            self._state(slot, k) == v for k, v in _TO_REVIEW_IN_2.items()
        ):
            return True
        return state.startswith("needs-") or state in _UNTRANSLATED

    def _added(self, slot: _Slot, text: str) -> Edit:
        """After the source, and indented like it."""
        source = slot.source
        tag = source.tag.removesuffix(source.name) + "target"
        shared = (a[0] for a in source.attributes() if _SHARED.match(a[0]))
        own = _order(slot) if self._is_version_2 else _TO_REVIEW_IN_1
        attributes = "".join([*shared, *(f' {name}="{value}"' for name, value in own.items())])
        before = self.file.text[slot.segment.inner_start : source.start]
        indent = re.split(r"(?=\r\n|(?<!\r)\n|\r)", before[len(before.rstrip()) :])[-1]
        return source.end, source.end, f"{indent}<{tag}{attributes}>{text}</{tag}>"


def _units(parent: _Unit) -> Iterator[_Unit]:
    """`translate` and `xml:space` are inherited."""
    node = parent.node
    is_wanted = {"yes": True, "no": False}.get(node.get("translate"), parent.is_wanted)
    own = _Unit(node, parent.file, is_wanted, node.get("xml:space", parent.space))
    if node.name in ("trans-unit", "unit"):
        yield own
    for child in node.all("body", "group", "bin-unit", "trans-unit", "unit"):
        yield from _units(own._replace(node=child))


def _sentences(side: Node) -> dict[str, Node]:
    """XLIFF 1.2 marks the sentences within a unit."""
    found: dict[str, Node] = {}
    for child in side.children:
        is_sentence = child.name == "mrk" and child.get("mtype") == "seg"
        found |= {child.get("mid"): child} if is_sentence else _sentences(child)
    return found


def _is_blank(node: Node) -> bool:
    return not any(
        (child.inner if child.tag in (CDATA, COMMENT) else child.typed).strip()
        for child in node.children
    )


def _order(slot: _Slot) -> dict[str, str]:
    """A target that was moved may have taken this one's place, and has then left its own free."""
    segments = slot.unit.node.all("segment", "ignorable")
    targets = zip(count(1), (segment.first("target") for segment in segments))
    moved = {t.get("order"): str(place) for place, t in targets if t and t.get("order")}
    place = own = str(segments.index(slot.segment) + 1)
    while place in moved:
        place = moved.pop(place)
    return {} if place == own else {"order": place}
