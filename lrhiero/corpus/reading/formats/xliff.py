"""XLIFF 1.2 and 2, in which translation tools exchange their work."""

from collections.abc import Iterator
from typing import NamedTuple
from xml.etree.ElementTree import Element

from lrhiero.config.inputs import BitextFile, File
from lrhiero.config.languages import UNDETERMINED
from lrhiero.corpus.languages.codes import closest_language
from lrhiero.corpus.reading.formats.segments import (
    Unit,
    declared_code,
    pairs_of_units,
    segment_text,
)
from lrhiero.corpus.reading.formats.xml import read_elements, text_of
from lrhiero.errors import InputError

_UNFINISHED = ("new", "needs-translation")


class Segment(NamedTuple):
    key: str
    languages: tuple[str, str]
    """Empty where the file does not say."""
    source: str
    target: str
    """Empty if it is not translated yet."""


def read_xliff(file: BitextFile, languages: tuple[str, str]) -> Iterator[tuple[str, str]]:
    """A pair for each translated segment."""

    def translated() -> Iterator[Segment]:
        return (segment for segment in read_segments(file) if segment.target.strip())

    if next(translated(), None) is None:
        raise InputError("no unit of this XLIFF file has a finished <target>", file.local)
    if file.columns or UNDETERMINED in languages:
        step = -1 if file.columns and file.columns[0] in (2, "target") else 1
        yield from ((s.source, s.target)[::step] for s in translated())  # type: ignore[misc]
    else:
        yield from pairs_of_units(
            lambda: (_unit(segment, languages) for segment in translated()), languages, file.local
        )


def read_segments(file: File) -> Iterator[Segment]:
    """Suggestions from a memory, and units that are not to be translated, are left out."""
    languages = ("", "")
    for element in read_elements(file, "trans-unit", "unit", opening=("xliff", "file")):
        if "srcLang" in element.attrib:
            languages = element.attrib["srcLang"], element.get("trgLang", "")
        elif "source-language" in element.attrib:
            languages = element.attrib["source-language"], element.get("target-language", "")
        elif element.get("translate") != "no":
            key = element.get("resname") or element.get("name") or element.get("id", "")
            originals = {data.get("id", ""): text_of(data) for data in element.iter("data")}
            for number, (source, target) in enumerate(_parts(element)):
                own = "" if target is None else target.get("xml:lang", "")
                texts = segment_text(source, originals), segment_text(target, originals)
                codes = declared_code(languages[0]), declared_code(languages[1] or own)
                yield Segment(f"{key} {number}", codes, *texts)


def _parts(unit: Element) -> list[tuple[Element | None, Element | None]]:
    if unit.tag != "trans-unit":
        return [(part.find("source"), part.find("target")) for part in unit.findall("segment")]
    target, segmented = unit.find("target"), unit.find("seg-source")
    if target is None or target.get("state") in _UNFINISHED:
        return [(unit.find("source"), None)]
    sources, targets = ({} if side is None else _marked(side) for side in (segmented, target))
    if sources and targets:
        return [(source, targets.get(mark)) for mark, source in sources.items()]
    return [(unit.find("source"), target)]


def _marked(side: Element) -> dict[str | None, Element]:
    """XLIFF 1.2 marks the sentences within a unit."""
    return {mark.get("mid"): mark for mark in side.iter("mrk") if mark.get("mtype") == "seg"}


def _unit(segment: Segment, languages: tuple[str, str]) -> Unit:
    """A side that names no language is in the one that the other side leaves."""
    source, target = segment.languages
    if not source:
        source = languages[1] if closest_language(languages[0], [target]) else languages[0]
    if not target:
        target = languages[0] if closest_language(languages[1], [source]) else languages[1]
    return {target: segment.target, source: segment.source}
