"""Translation memories in TMX."""

from collections.abc import Iterator
from xml.etree.ElementTree import Element

from lrhiero.config.inputs import File
from lrhiero.config.languages import closest_language
from lrhiero.corpus.reading.formats.xml import read_elements, text_of
from lrhiero.errors import InputError

_FORMATTING_CODES = {"bpt", "ept", "it", "ph", "ut"}


def read_tmx(file: File, languages: tuple[str, str]) -> Iterator[tuple[str, str]]:
    """A pair for each translation unit. A language that a unit lacks gives an empty side."""
    seen: set[str] = set()
    has_pair = False
    for unit in read_elements(file, "tu"):
        segments = _segments(unit)
        seen.update(segments)
        source = closest_language(languages[0], segments)
        target = closest_language(languages[1], segments.keys() - {source})
        has_pair |= bool(source and target)
        yield segments[source] if source else "", segments[target] if target else ""
    if not has_pair:
        raise InputError(
            f"no translation unit has both {languages[0]} and {languages[1]}; set `languages` "
            f"to two of the file's: {', '.join(sorted(seen)) or 'it has none'}",
            file.local,
        )


def tmx_languages(file: File) -> list[str]:
    """The languages of the first translation unit, in its order."""
    return next((list(_segments(unit)) for unit in read_elements(file, "tu")), [])


def _segments(unit: Element) -> dict[str, str]:
    for code in [element for element in unit.iter() if element.tag in _FORMATTING_CODES]:
        code.text = None
        del code[:]
    return {
        variant.get("xml:lang") or variant.get("lang", ""): text_of(variant.find("seg"))
        for variant in unit.findall("tuv")
    }
