"""What a file turns out to hold, from a look at its start."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import islice
from pathlib import Path

from lrhiero.config.inputs import BitextFile, BitextFormat
from lrhiero.config.languages import UNDETERMINED
from lrhiero.corpus.languages.codes import (
    abbreviates,
    fits,
    is_widespread,
    plain_language,
    tag_of_code,
)
from lrhiero.corpus.languages.detection import detect_language, is_detectable
from lrhiero.corpus.reading.file_names import SOURCE, TARGET, NamedFile, as_in_a_config
from lrhiero.corpus.reading.formats.bitext import bitext_languages
from lrhiero.corpus.reading.formats.catalogs import load_catalog
from lrhiero.corpus.reading.formats.cells import KEYS, other_than_text
from lrhiero.corpus.reading.formats.columns import SAMPLE_ROWS, Table
from lrhiero.corpus.reading.formats.records import has_sentences_as_keys, load_json
from lrhiero.corpus.reading.formats.sheets import read_tables
from lrhiero.corpus.reading.formats.side_tables import side_table
from lrhiero.corpus.reading.formats.sides import is_keyed, read_side
from lrhiero.corpus.reading.formats.sniffing import (
    binary_format,
    detect_format,
    format_shown,
    start_of,
)
from lrhiero.corpus.reading.formats.tables import BARS, FEWEST_EVEN_ROWS, is_csv
from lrhiero.corpus.reading.formats.wmt import is_sgml
from lrhiero.corpus.reading.formats.xliff import read_segments
from lrhiero.corpus.reading.text import first_bytes, format_suffix
from lrhiero.errors import InputError

_LINKS = re.compile(r"(\s*\d+[-?pP]\d+)+\s*")
_PARSE = re.compile(r"^\s*[(\[<]|\t", re.MULTILINE)
_ROWS_TRIED = 1000


class _OneLanguage(InputError):
    """A table that is no bitext."""


@dataclass
class Side:
    """The text of one language in a file."""

    declared: str | None
    """By the file's name or its content. It may be `SOURCE` or `TARGET`."""
    lines: list[str] = field(default_factory=list)
    column: int | None = None

    @cached_property
    def detected(self) -> str | None:
        return detect_language(self.lines)

    @property
    def language(self) -> str | None:
        return self.detected if self.declared in (None, SOURCE, TARGET) else self.declared

    def is_clearly_not(self, language: str) -> bool:
        """Related languages, and those that the detector lacks, get the benefit of the doubt."""
        if self.declared not in (None, SOURCE, TARGET):
            return plain_language(str(self.declared)) != plain_language(language)
        if not self.detected or self.detected == plain_language(language):
            return False
        return detect_language(self.lines, [language, self.detected]) == self.detected


@dataclass
class Content:
    """`file.kind` is corrected by what was found."""

    file: NamedFile
    sides: list[Side] = field(default_factory=list)
    """One for text or a catalog of keys. Of a bitext, the likelier source first."""
    format: BitextFormat | None = None
    changed_messages: int = 0
    """Of a gettext catalog: how many differ from their ids."""

    @property
    def path(self) -> Path:
        return self.file.path

    @property
    def is_gettext(self) -> bool:
        return self.format in ("po", "mo")

    def as_catalog(self) -> "Content":
        """Its translations alone, to be joined with others by their ids."""
        return replace(self, file=self.file._replace(kind="catalog"), sides=self.sides[:1])


def look_into(named: NamedFile, has_partner: bool, encoding: str | None) -> Content:
    """It raises an InputError that says why a file is of no use."""
    file = BitextFile.at(named.path, encoding)
    first = first_bytes(named.path)
    if named.path.suffix == ".pot":
        raise InputError("it is a template, which has no translations")
    if named.kind == "lm" or re.match(rb"\s*\\data\\\s|mmap lm ", first):
        return Content(named._replace(kind="lm"))
    if (table := side_table(file)) and (
        not table.has_other_text or (has_partner and named.language)
    ):
        return Content(
            named._replace(kind="catalog" if table.key else "text"), [_side_of(named, file)]
        )
    if binary := binary_format(file):
        return _of_bitext(named, file, binary)
    start = start_of(file)
    lines = [line for line in re.split("[\r\n]+", start)[:SAMPLE_ROWS] if line.strip()]
    if not lines:
        raise InputError("it is empty")
    are_links = all(map(_LINKS.fullmatch, lines[:-1] or lines))
    if named.kind == "alignment" or are_links or start.startswith("# Sentence pair"):
        return Content(named._replace(kind="alignment"))
    # `family-trees.de` holds no parses.
    if named.kind == "labels" and (_PARSE.search(start) or not detect_language(lines)):
        is_treebank = format_suffix(named.path) == ".conllu" and "# text =" in start
        return Content(named, [_side_of(named, file)] if is_treebank else [])
    if is_sgml(start):
        return Content(named._replace(kind="text"), [_side_of(named, file)])
    if shown := format_shown(file, start):
        return _of_bitext(named, file, shown)
    if not table and is_keyed(file):
        return _of_catalog(named, file, has_partner)

    if named.kind in ("bitext", "catalog") or _may_hold_both(named, lines, has_partner):
        try:
            return _of_bitext(named, file, detect_format(file))
        except _OneLanguage:
            if named.kind != "text" or not has_partner:
                raise
    return Content(named._replace(kind="text"), [_side_of(named, file, is_lenient=has_partner)])


def _may_hold_both(named: NamedFile, lines: list[str], has_partner: bool) -> bool:
    """`train.de` beside `train.en` is a side whatever it holds. `deu.txt` need not be."""
    suffix = format_suffix(named.path)[1:]
    if has_partner and suffix not in ("txt", "") and named.language:
        return False
    if re.match(r'\s*(<\?xml|\{\s*("|$)|\[\s*([\[{"]|$))', lines[0]):
        return True
    is_named = has_partner or named.language is not None
    if is_csv("\n".join(lines), needs_header=is_named or len(lines) < FEWEST_EVEN_ROWS):
        return True
    return 2 * sum("\t" in line or bool(BARS.search(line)) for line in lines) > len(lines)


def _side_of(named: NamedFile, file: BitextFile, is_lenient: bool = False) -> Side:
    """`lrhiero check` reports a bad line in a file that is known to be wanted."""
    try:
        side = Side(named.language, list(islice(filter(str.strip, read_side(file)), SAMPLE_ROWS)))
    except InputError:
        if not is_lenient:
            raise
        return Side(named.language)
    is_trusted = named.language in (SOURCE, TARGET) or is_widespread(named.language or "")
    if not is_trusted and not is_lenient and (other := other_than_text(side.lines)):
        raise InputError(f"it holds {other}, and no sentences")
    if side.declared and _is_misnamed(named, side):
        side.declared = side.detected
    return side


def _is_misnamed(named: NamedFile, side: Side) -> bool:
    """As with `train.cz`, `ch.txt` and `one.txt`. A rare language is detected as some other."""
    code = str(side.declared)
    if code in (SOURCE, TARGET) or "-" in code or "_" in code:
        return False
    is_suffix = f".{code}" in named.path.suffixes[-2:]
    if len(code) == 2 and tag_of_code(code) and is_detectable(code):
        return False
    if not side.detected:
        return False
    is_word = not tag_of_code(code) or not (is_suffix or is_widespread(code))
    return is_word or abbreviates(code, side.detected)


def _of_catalog(named: NamedFile, file: BitextFile, has_partner: bool) -> Content:
    """JSON that names two languages itself is a bitext, as is a lone one with text for keys."""
    if format_suffix(named.path) == ".json":
        if not has_partner and has_sentences_as_keys(load_json(file)):
            return _of_bitext(named, file, "json")
        (table,) = read_tables(file, "json", (UNDETERMINED, UNDETERMINED))
        titled = {
            column.title
            for column in table.text_columns
            if any(column.title) or column.title.side == 0
        }
        if len(titled) > 1 and not named.language and len(table.text_columns[0].cells) > 1:
            return _of_bitext(named, file, "json")
    return Content(named._replace(kind="catalog"), [_side_of(named, file)])


def _of_bitext(named: NamedFile, file: BitextFile, found: BitextFormat) -> Content:
    content = Content(named._replace(kind="bitext"), format=found)
    if found in ("po", "mo"):
        return _of_gettext(content, file)
    if found == "xliff":
        return _of_xliff(content, file)
    if found in ("tmx", "wmt-xml"):
        content.sides = [Side(as_in_a_config(code)) for code in bitext_languages(file)]
    else:
        content.sides = _of_table(next(read_tables(file, found, (UNDETERMINED, UNDETERMINED))))
    if len(content.sides) < 2:
        raise InputError("it has no two languages")
    return content


def _of_gettext(content: Content, file: BitextFile) -> Content:
    catalog = load_catalog(file)
    translations = Side(None, _sample(text for _, text in catalog.texts()), 2)
    translations.declared = _language_of_catalog(
        catalog.language, content.file.language, translations
    )
    if not translations.lines:
        raise InputError("it has no finished translations")
    originals = Side(catalog.source_language or None, _sample(m[0] for m in catalog.messages), 1)
    if not originals.declared:
        originals.declared = originals.detected if originals.is_clearly_not("en") else "en"
    is_original = plain_language(translations.language or "") == originals.declared
    content.sides = [translations, originals]
    content.changed_messages = sum(original != text for original, text in catalog.messages)
    return content.as_catalog() if catalog.has_keys() or is_original else content


def _language_of_catalog(header: str, named: str | None, translations: Side) -> str | None:
    """Headers in one folder differ, as `de` and `de_DE` do, and some are left over from a copy."""
    if not tag_of_code(header):
        return named
    if named and tag_of_code(named):
        is_same = plain_language(named) == plain_language(header)
        if is_same and (len(named) > 3 or fits(named, header)):
            return named
        if not is_same and translations.detected == plain_language(named):
            return named
    return as_in_a_config(header)


def _of_xliff(content: Content, file: BitextFile) -> Content:
    segments = list(islice((each for each in read_segments(file) if each.target), SAMPLE_ROWS))
    if not segments or other_than_text(each.source for each in segments) == KEYS:
        first = segments[0] if segments else next(read_segments(file), None)
        language = first.languages[bool(segments)] if first else ""
        named = content.file._replace(kind="catalog")
        side = _side_of(named._replace(language=as_in_a_config(language) or named.language), file)
        return Content(named, [side], "xliff")
    source, target = (as_in_a_config(code) or None for code in segments[0].languages)
    content.sides = [
        Side(source, [each.source for each in segments], 1),
        Side(target, [each.target for each in segments], 2),
    ]
    return content


def _of_table(table: Table) -> list[Side]:
    if table.sheet.separator == "|||" and table.width > 2:
        raise InputError(
            f"it has {table.width} fields with |||, as rule tables and n-best lists do"
        )
    columns = table.text_columns
    if len(columns) < 2:
        kinds = [(c, other_than_text(c.cells)) for c in table.columns[:6] if c not in columns]
        found = ", ".join(f"column {c.number} holds {kind or 'ids'}" for c, kind in kinds)
        raise _OneLanguage(f"it has no two columns of text{found and ': '}{found}")
    # Columns that name a language come first, then those that name a side.
    columns = sorted(columns, key=lambda c: (not c.title.language, c.title.side is None))
    columns[:2] = sorted(columns[:2], key=lambda column: (0, None, 1).index(column.title.side))
    by_side = table.languages_in_cells() or [SOURCE, TARGET]
    sides = [
        Side(
            c.title.language or (None if c.title.side is None else by_side[c.title.side]),
            c.cells,
            c.number,
        )
        for c in columns
    ]
    given = (columns[0].number, columns[1].number) if len(columns) > 2 else None
    for _ in islice(table.pairs(given), _ROWS_TRIED):
        pass
    return sides


def _sample(texts: Iterable[str]) -> list[str]:
    return list(islice(texts, SAMPLE_ROWS))
