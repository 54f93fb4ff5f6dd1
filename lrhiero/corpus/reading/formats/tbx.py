"""Term bases in TBX: that of 2008 with its root `martif`, that of 2019, and TBX-Min."""

import re
from collections.abc import Iterator
from enum import IntEnum
from pathlib import Path
from typing import NamedTuple
from xml.etree.ElementTree import Element

from lrhiero.config.inputs import File
from lrhiero.corpus.languages.codes import closest_language, fits
from lrhiero.corpus.reading.formats.segments import declared_code, segment_text
from lrhiero.corpus.reading.formats.xml import LINE, read_elements
from lrhiero.errors import InputError

ROOTS = ("martif", "tbx", "TBX")

_ENTRIES = ("termEntry", "conceptEntry", "entry")
_LANGUAGES = ("langSet", "langSec", "langGroup")
_TERMS = ("tig", "ntig", "termSec", "termGroup")
_STATUS_NOTES = ("administrativeStatus", "normativeAuthorization", "termStatus", "usageStatus")


class Status(IntEnum):
    PREFERRED = 0
    PLAIN = 1
    ADMITTED = 2
    DEPRECATED = 3


_STATUSES = {
    Status.DEPRECATED: re.compile(r"deprecated|superseded|not ?recommended|obsolete|forbidden"),
    Status.PREFERRED: re.compile(r"preferred|standardized"),
    Status.ADMITTED: re.compile(r"admitted"),
}


class Designation(NamedTuple):
    status: Status
    line: int
    text: str


_Concept = dict[str, list[Designation]]
"""Its terms by the codes of their languages."""


def read_tbx(file: File, languages: tuple[str, str] | None) -> list[tuple[Designation, str]]:
    """Each source term, with the best target term of its concept that is not deprecated."""
    own, concepts = "", []
    for element in read_elements(file, *_ENTRIES, opening=ROOTS, with_lines=True):
        if element.tag in ROOTS:
            own = declared_code(element.get("xml:lang", ""))
        else:
            concepts.append(_concept(element, file.local))
    codes = list(dict.fromkeys(code for concept in concepts for code in concept))
    if not codes:
        return []
    source, target = _codes_to_read(languages or _only_two(codes, own, file.local), codes, file)
    pairs = []
    for concept in concepts:
        usable = (
            sorted(term for term in concept.get(code, ()) if term.status < Status.DEPRECATED)
            for code in target
        )
        if best := next(filter(None, usable), None):
            pairs += [(term, best[0].text) for code in source for term in concept.get(code, ())]
    return pairs


def _concept(entry: Element, path: Path) -> _Concept:
    concept: _Concept = {}
    for section in (child for child in entry if child.tag in _LANGUAGES):
        if not (code := section.get("xml:lang") or section.get("lang", "")).strip():
            raise InputError(f"<{section.tag}> has no xml:lang", path, int(section.attrib[LINE]))
        concept.setdefault(declared_code(code.strip()), []).extend(_designations(section))
    return concept


def _designations(section: Element) -> Iterator[Designation]:
    for group in (child for child in section if child.tag in _TERMS):
        term = next(group.iter("term"), None)
        if term is not None and (text := segment_text(term)).strip():
            yield Designation(_status(group), int(term.attrib[LINE]), text)


def _status(group: Element) -> Status:
    """A note names its kind by its `type`, or in the style DCT by its tag."""
    notes = (note for note in group.iter() if note.get("type", note.tag) in _STATUS_NOTES)
    said = " ".join(note.text or "" for note in notes).lower()
    return next((status for status, words in _STATUSES.items() if words.search(said)), Status.PLAIN)


def _only_two(codes: list[str], own: str, path: Path) -> tuple[str, str]:
    if len(codes) != 2:
        raise InputError(
            f"the model does not know its languages, so the file must have two, the source first; "
            f"it has {', '.join(codes)}",
            path,
        )
    source = closest_language(own, codes) or codes[0]
    return source, codes[codes[0] == source]


def _codes_to_read(languages: tuple[str, str], codes: list[str], file: File) -> list[list[str]]:
    """For each side, the nearest first. Another region stands in only if none fits."""
    nearest = closest_language(languages[0], codes)
    other = closest_language(languages[1], set(codes) - {nearest})
    if not (nearest and other):
        cause = f"its languages are {', '.join(codes)}, and not {' and '.join(languages)}"
        raise InputError(cause, file.local)
    rest = [code for code in codes if code not in (nearest, other)]
    return [
        [first, *(code for code in rest if fits(language, code))]
        for language, first in zip(languages, (nearest, other), strict=True)
    ]
