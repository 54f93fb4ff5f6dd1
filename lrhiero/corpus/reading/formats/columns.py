"""Finding the source and the target among the columns of any table."""

import logging
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from functools import cached_property
from itertools import chain
from pathlib import Path
from typing import NamedTuple

from lrhiero.config.languages import UNDETERMINED
from lrhiero.corpus.languages.codes import closest_language, plain_language, standard_tag
from lrhiero.corpus.reading.formats.cells import are_labels, other_than_text
from lrhiero.corpus.reading.formats.lines import LinesAtFault, first_of
from lrhiero.corpus.reading.formats.titles import KEY_TITLES, Title, is_header, read_title
from lrhiero.errors import InputError

logger = logging.getLogger(__name__)

SAMPLE_ROWS = 200
MAX_COLUMNS = 1000

_MAX_HEADER_ROW = 10
_RULE = re.compile(r"\s*+(?::?-{3,}+:?\s*+){2,}")
"""Markdown's, under a header."""

Row = tuple[int, list[str]]
"""A line number and the cells."""


class Sheet(NamedTuple):
    name: Path
    rows: Iterator[Row]
    titles: list[str] | None = None
    """If the format keeps them apart from the rows."""
    separator: str = ""
    """As a message names it. Without one, a short row only has empty cells."""


class Column(NamedTuple):
    number: int
    name: str
    title: Title
    cells: list[str]
    """Of the first rows."""


class Table:
    """A sheet, with what its header and its first rows show."""

    def __init__(self, sheet: Sheet, languages: tuple[str, ...] = ()) -> None:
        self.sheet, self.languages = sheet, languages
        self._sample = first_of(sheet.rows, SAMPLE_ROWS, lambda row: len(" ".join(row[1])))
        self.titles = sheet.titles if sheet.titles is not None else self._take_header()
        widths = Counter(filter(None, (_width(cells) for _, cells in self._sample)))
        usual = min(widths, key=lambda width: (-widths[width], width), default=2)
        if not sheet.separator:  # No stray separator can have widened a row.
            usual = max(widths, default=2)
        self.width = min(MAX_COLUMNS, _width(self.titles) or max(2, usual))

    @cached_property
    def columns(self) -> list[Column]:
        names = [*self.titles, *[""] * self.width][: self.width]
        return [self._column(index, name) for index, name in enumerate(names)]

    def _column(self, index: int, name: str) -> Column:
        title = read_title(name, self.languages)
        cells = [row[index] for _, row in self._sample if index < len(row)]
        # `Source language` may head the text itself.
        if title.language_of_side is not None and _are_sentences(cells):
            title = Title(side=title.language_of_side)
        return Column(index + 1, name.strip(), title, cells)

    @cached_property
    def text_columns(self) -> list[Column]:
        """Those that may hold a language."""
        found = [column for column in self.columns if _may_be_text(column)]
        if len(found) > 2:
            most = max(len(set(column.cells)) for column in found)
            varied = [c for c in found if self._is_meant(c) or _is_varied_text(c, most)]
            return varied if len(varied) >= 2 else found
        return found

    def _is_meant(self, column: Column) -> bool:
        """Titles such as `to`, `is` and `cat` are codes by chance, unless their cells agree."""
        is_wanted = closest_language(column.title.language or "", self.languages)
        return _is_titled(column) and bool(is_wanted or len(column.name) > 3)

    def titled_columns(self) -> list[Column | None]:
        """Those that the header gives to the source and to the target."""
        found: list[Column | None] = []
        for language in self.languages:
            free = [c for c in self.text_columns if c.title.language and c not in found]
            free.sort(key=lambda column: other_than_text(column.cells) is not None)
            best = closest_language(language, (str(column.title.language) for column in free))
            found.append(next((c for c in free if c.title.language == best), None))
        for side, language in enumerate(self.languages):
            of_side = (
                column
                for column in self.text_columns
                if column.title.side == side
                and column not in found
                and (not column.title.language or language == UNDETERMINED)
            )
            found[side] = found[side] or next(of_side, None)
        return found

    def pairs(self, given: tuple[int | str, int | str] | None = None) -> Iterator[tuple[str, str]]:
        """A blank line is an empty pair, so that the lines of an alignment still correspond."""
        source, target = map(self._number, given) if given else self.choose()
        name, separator, needed = self.sheet.name, self.sheet.separator, max(source, target)
        width = MAX_COLUMNS if given or not separator else self.width
        too_few, too_many = LinesAtFault(name), LinesAtFault(name)
        for number, cells in self.rows(source, target, as_they_are=bool(given)):
            if len(cells) > width and "".join(cells[width:]).strip():
                too_many.add(number, f"{len(cells)} columns where {width} were expected")
            if len(cells) >= needed:
                yield cells[source - 1], cells[target - 1]
            elif separator and "".join(cells).strip():
                too_few.add(number, f"there is no column {needed}")
            else:
                yield _cell(cells, source - 1), _cell(cells, target - 1)
        if too_few:
            other = "; for commas or semicolons write `format: csv`" * (separator == "a tab")
            raise too_few.error(f"the source and the target are separated by {separator}{other}")
        if too_many and self.titles:
            logger.warning("%s", too_many.error(f"a cell that holds {separator} needs quotes"))
        elif too_many:
            raise too_many.error(
                f"name the two to read, as in `columns: [{source}, {target}]`, "
                f"or use a file for each side if {separator} is part of the text"
            )

    def rows(self, source: int, target: int, as_they_are: bool = False) -> Iterator[Row]:
        """Those below the header. Where rows name their languages, they are put in direction."""
        rows: Iterable[Row] = chain(self._sample, self.sheet.rows)
        if not as_they_are and (marks := self._language_columns()):
            rows = self._in_direction(rows, marks, source - 1, target - 1)
        # Files that were joined repeat their header.
        return (row for row in rows if row[1] != self.titles or self.sheet.titles is not None)

    def _take_header(self) -> list[str]:
        """Above it may stand comments, narrower rows, or rows that a blank one sets off."""
        widest = 0
        for index, (_, cells) in enumerate(self._sample[:_MAX_HEADER_ROW]):
            filled = sum(bool(cell.strip()) for cell in cells)
            if filled > max(1, widest) and is_header(cells[:MAX_COLUMNS], self.languages):
                del self._sample[: index + 1]
                if self._sample and _RULE.fullmatch(" ".join(self._sample[0][1])[:1000]):
                    del self._sample[0]
                return cells
            if not _is_comment(cells):
                widest = max(widest, filled) if filled else 0
        # As in Anki's `#separator:tab`. A sentence would have its translation beside it.
        while self._sample and len(first := self._sample[0][1]) == 1 and _is_comment(first):
            del self._sample[0]
        return []

    def choose(self) -> tuple[int, int]:
        """The columns that the header names, or else the only two of text."""
        source, target = self.titled_columns()
        if source and target:
            return source.number, target.number
        others = [column for column in self.text_columns if column not in (source, target)]
        if UNDETERMINED not in self.languages:
            others = [column for column in others if not column.title.language]
        if len(others) == 2 - bool(source or target) and self.sheet.separator != "|||":
            return (source or others[0]).number, (target or others[-1]).number
        is_named = any(column.title.language for column in self.text_columns)
        if not is_named and (self.width <= 2 or self.sheet.separator == "|||"):
            self.width = 2
            return 1, 2
        raise self._unclear(is_named)

    def _unclear(self, is_named: bool) -> InputError:
        shown = [c.name or str(c.number) for c in self.columns[:12]]
        likely = [c.number for c in [*self.text_columns, *self.columns]]
        cause = f"{self.width} columns where two were expected"
        if self.titles:
            cause = f"the columns are {', '.join(shown)}"
            if UNDETERMINED not in self.languages:
                cause += f", and not {' and '.join(self.languages)}"
        advice = f"name the two to read, as in `columns: {list(dict.fromkeys(likely))[:2]}`"
        line = next((number for number, cells in self._sample if any(cells)), None)
        return InputError(
            f"{cause}; {'set `languages`, or ' * is_named}{advice}",
            self.sheet.name,
            None if self.titles else line,
        )

    def _number(self, column: int | str) -> int:
        if isinstance(column, int):
            return column
        if not self.titles and self._sample:
            self.titles = self._sample.pop(0)[1]
        names = [title.strip() for title in self.titles]
        if column not in names:
            cause = f"no column is called {column!r}; the titles are {', '.join(names[:12])}"
            raise InputError(cause, self.sheet.name)
        return names.index(column) + 1

    def languages_in_cells(self) -> list[str]:
        """Those that columns such as `src_lang` and `tgt_lang` give most rows."""
        counts = [Counter(self.columns[index].cells) for index in self._language_columns()]
        return [str(standard_tag(count.most_common(1)[0][0])) for count in counts]

    def _language_columns(self) -> list[int]:
        found = {
            column.title.language_of_side: column.number - 1
            for column in self.columns
            if column.title.language_of_side is not None
            and column.cells
            and all(map(standard_tag, set(column.cells)))
        }
        return [found[0], found[1]] if len(found) == 2 else []

    def _in_direction(
        self, rows: Iterable[Row], marks: list[int], source: int, target: int
    ) -> Iterator[Row]:
        """A row of the opposite direction is turned round, and one of other languages emptied."""
        wanted = list(map(plain_language, self.languages))
        for number, cells in rows:
            found = [plain_language(standard_tag(_cell(cells, mark)) or "") for mark in marks]
            if found == wanted or UNDETERMINED in wanted:
                yield number, cells
            elif found[::-1] == wanted and max(source, target) < len(cells):
                cells[source], cells[target] = cells[target], cells[source]
                yield number, cells
            else:
                yield number, []


def _is_titled(column: Column) -> bool:
    title = column.title
    is_key = column.name.lower().rpartition(".")[2] in KEY_TITLES
    return not is_key and (title.side is not None or bool(title.language))


def _may_be_text(column: Column) -> bool:
    """`id` is Indonesian only if its cells are."""
    if column.title.language_of_side is not None:
        return False
    if _is_titled(column):
        return True
    is_word = not any(" " in cell.strip() for cell in column.cells)
    return not other_than_text(column.cells) and not (is_word and column.name.lower() in KEY_TITLES)


def _is_varied_text(column: Column, most_distinct: int) -> bool:
    """A titled column may be translated only in part."""
    filled = sum(bool(cell.strip()) for cell in column.cells)
    beside = min(filled, most_distinct) if _is_titled(column) else most_distinct
    return not other_than_text(column.cells) and not are_labels(column.cells, beside)


def _are_sentences(cells: list[str]) -> bool:
    return 2 * len({cell for cell in cells if not standard_tag(cell)}) > max(2, len(cells))


def _is_comment(cells: list[str]) -> bool:
    return _cell(cells, 0).startswith("#")


def _width(cells: list[str]) -> int:
    return max((number for number, cell in enumerate(cells, 1) if cell.strip()), default=0)


def _cell(cells: list[str], index: int) -> str:
    return cells[index] if index < len(cells) else ""
