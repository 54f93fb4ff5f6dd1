"""Reading a file that holds both languages, whatever its format."""

from collections.abc import Iterator
from itertools import islice

from lrhiero.config.inputs import BitextFile, File
from lrhiero.corpus.reading.formats.bundles import corpora_in
from lrhiero.corpus.reading.formats.catalogs import load_catalog, read_catalog
from lrhiero.corpus.reading.formats.lines import in_step
from lrhiero.corpus.reading.formats.sheets import read_tables
from lrhiero.corpus.reading.formats.sides import read_sides
from lrhiero.corpus.reading.formats.sniffing import binary_format, detect_format
from lrhiero.corpus.reading.formats.tmx import read_tmx, tmx_languages
from lrhiero.corpus.reading.formats.wmt import read_wmt_xml, wmt_xml_languages
from lrhiero.corpus.reading.formats.xliff import read_segments, read_xliff
from lrhiero.corpus.reading.signatures import is_archive
from lrhiero.corpus.reading.text import first_bytes


def read_bitext(file: BitextFile, languages: tuple[str, str]) -> Iterator[tuple[str, ...]]:
    """Rows of a source sentence and its translations. Only WMT's sets have more than one."""
    if is_bundle(file):
        yield from _read_bundle(file, languages)
        return
    match bitext_format := detect_format(file):
        case "tmx":
            yield from read_tmx(file, languages)
        case "xliff":
            yield from read_xliff(file, languages)
        case "wmt-xml":
            yield from read_wmt_xml(file, languages)
        case "po" | "mo":
            yield from read_catalog(file, languages)
        case _:
            for table in read_tables(file, bitext_format, languages):
                yield from table.pairs(file.columns)


def bitext_languages(file: BitextFile) -> list[str]:
    """The languages that the file itself names, the likelier source first."""
    match bitext_format := detect_format(file):
        case "tmx":
            return tmx_languages(file)
        case "wmt-xml":
            return wmt_xml_languages(file)
        case "xliff":
            return [
                code for each in islice(read_segments(file), 1) for code in each.languages if code
            ]
        case "po" | "mo":
            catalog = load_catalog(file)
            return [catalog.language, catalog.source_language or "en"] if catalog.language else []
        case _:
            columns = next(read_tables(file, bitext_format)).text_columns
            return [column.title.language for column in columns if column.title.language]


def is_bundle(file: File) -> bool:
    """Whether it is an archive of files, and not a workbook."""
    return is_archive(first_bytes(file.local)) and not binary_format(file)


def _read_bundle(file: BitextFile, languages: tuple[str, str]) -> Iterator[tuple[str, ...]]:
    for paths in corpora_in(file.local, languages):
        first, *others = (file.moved_to(path) for path in paths)
        if others:
            yield from in_step(read_sides(first, others))
        else:
            yield from read_bitext(first, languages)
