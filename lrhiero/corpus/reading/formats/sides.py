"""Reading a file for each side together: by lines, by the ids of SGML, or by keys."""

from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

from lrhiero.config.inputs import File
from lrhiero.corpus.reading.formats.keyed import keyed_reader, numbered, of_treebank
from lrhiero.corpus.reading.formats.side_tables import record_format, side_table
from lrhiero.corpus.reading.formats.sniffing import binary_format, start_of
from lrhiero.corpus.reading.formats.wmt import Segments, is_sgml, read_sgml
from lrhiero.corpus.reading.text import read_lines
from lrhiero.errors import InputError

Side = tuple[Path, Iterable[str]]


def read_side(file: File) -> Iterator[str]:
    """The texts of a file of one language, in its order."""
    start = _start(file)
    if reader := keyed_reader(file, start):
        return (text for _, text in reader(file))
    if is_sgml(start):
        return iter(read_sgml(file)[0].values())
    if not record_format(file):
        return read_lines(file.local, file.encoding)
    if table := side_table(file):
        return (text for _, text in table.entries())
    cause = "this is a table, and no one column is its text"
    raise InputError(f"{cause}; if it holds both languages, name it as a `bitext`", file.local)


def is_keyed(file: File) -> bool:
    return keyed_reader(file, _start(file)) is not None


def read_sides(source: File, translations: Sequence[File]) -> list[Side]:
    """The source and each translation, to be read in step. SGML may hold several of them."""
    files = [source, *translations]
    starts = list(map(_start, files))
    readers = [keyed_reader(file, start) for file, start in zip(files, starts, strict=True)]
    if all(readers):
        return _joined(files, [numbered(r(f), f) for r, f in zip(readers, files, strict=True) if r])
    source_segments = read_sgml(source)[0] if is_sgml(starts[0]) else None
    sides: list[Side] = []
    for file, start, reader in zip(files, starts, readers, strict=True):
        if reader not in (None, of_treebank):
            other = files[readers.index(None)].local
            raise InputError(f"its texts go by their keys, but {other} has none", file.local)
        if is_sgml(start) and sides:
            sides += [(file.local, _in_order(s, source_segments, file)) for s in read_sgml(file)]
        else:
            sides.append((file.local, read_side(file)))
    return sides


def _start(file: File) -> str:
    return "" if binary_format(file) == "parquet" else start_of(file)


def _joined(files: Sequence[File], catalogs: list[dict[tuple[str, int], str]]) -> list[Side]:
    """In the source's order. A key that a file lacks gives an empty side."""
    for file, catalog in zip(files[1:], catalogs[1:], strict=True):
        if catalog.keys().isdisjoint(catalogs[0]):
            raise InputError(f"it has none of the keys of {files[0].local}", file.local)
    keys = dict.fromkeys(key for catalog in catalogs for key in catalog)
    return [
        (file.local, [catalog.get(key, "") for key in keys])
        for file, catalog in zip(files, catalogs, strict=True)
    ]


def _in_order(segments: Segments, source: Segments | None, file: File) -> Iterable[str]:
    if source is None or len(source) != len(segments):
        return segments.values()
    for document, segment in source:
        if (document, segment) not in segments:
            raise InputError(f"segment {segment} of document {document!r} is missing", file.local)
    return [segments[key] for key in source]
