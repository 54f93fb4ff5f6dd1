"""Translation memories in TMX."""

from collections import Counter
from collections.abc import Iterator
from itertools import islice

from lrhiero.config.inputs import File
from lrhiero.corpus.languages.codes import closest_language, plain_language
from lrhiero.corpus.reading.formats.segments import (
    Unit,
    declared_code,
    pairs_of_units,
    segment_text,
)
from lrhiero.corpus.reading.formats.xml import read_elements

_SAMPLE_UNITS = 1000


def read_tmx(file: File, languages: tuple[str, str]) -> Iterator[tuple[str, str]]:
    """A pair for each translation unit."""
    return pairs_of_units(lambda: _units(file), languages, file.local)


def tmx_languages(file: File) -> list[str]:
    """Those of the first units: the source, and then the most frequent, other languages first."""
    counts = Counter(code for unit in islice(_units(file), _SAMPLE_UNITS) for code in unit if code)
    codes = [code for code, _ in counts.most_common()]
    if not codes:
        return []
    header = next(read_elements(file, opening=("header", "body", "tu")))
    named = closest_language(declared_code(header.get("srclang", "")), codes) or next(iter(counts))
    same = [code for code in codes if plain_language(code) == plain_language(named)]
    return [same[0], *(code for code in codes if code not in same), *same[1:]]


def _units(file: File) -> Iterator[Unit]:
    for unit in read_elements(file, "tu"):
        yield {
            declared_code(each.get("xml:lang") or each.get("lang", "")): segment_text(
                each.find("seg")
            )
            for each in unit.findall("tuv")
        }
