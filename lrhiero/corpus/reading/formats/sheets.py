"""The tables in a file of any tabular format, and which sheets of a workbook count."""

import logging
from collections.abc import Iterator

from lrhiero.config.inputs import BitextFile, BitextFormat
from lrhiero.config.languages import UNDETERMINED
from lrhiero.corpus.reading.file_names import role_in
from lrhiero.corpus.reading.formats.columns import Sheet, Table
from lrhiero.corpus.reading.formats.parquet import read_parquet
from lrhiero.corpus.reading.formats.records import read_records
from lrhiero.corpus.reading.formats.sniffing import binary_format, start_of
from lrhiero.corpus.reading.formats.tables import read_separated
from lrhiero.corpus.reading.formats.workbooks import read_workbook
from lrhiero.errors import InputError

logger = logging.getLogger(__name__)


def read_tables(
    file: BitextFile, table_format: BitextFormat, languages: tuple[str, ...] = ()
) -> Iterator[Table]:
    """One, unless it is a workbook."""
    sheet: Sheet
    match table_format:
        case "workbook":
            yield from _sheets_to_read(file, languages)
            return
        case "json":
            sheet = read_records(file, start_of(file))
        case "parquet":
            sheet = read_parquet(file.local)
        case _:
            sheet = read_separated(file, table_format)
    yield Table(sheet, languages)


def _sheets_to_read(file: BitextFile, languages: tuple[str, ...]) -> Iterator[Table]:
    if not binary_format(file):
        raise InputError("this is no .xlsx or .ods workbook; give another `format`", file.local)
    wanted = [file.sheet] if file.sheet else _chosen_sheets(file, languages)
    names = []
    for name, _, sheet in read_workbook(file.local):
        names.append(name)
        if name in wanted:
            yield Table(sheet, languages)
    if set(names).isdisjoint(wanted):
        cause = f"is called {file.sheet!r}" if file.sheet else "has two columns of text"
        raise InputError(f"no sheet {cause}; the sheets are {', '.join(names)}", file.local)


def _chosen_sheets(file: BitextFile, languages: tuple[str, ...]) -> list[str]:
    """All whose header names the two sides, or else the first with text.

    A sheet that is named as a dev or test set is never mixed with others.
    """
    is_titled = {
        name: _names_both_sides(table, languages)
        for name, is_shown, sheet in read_workbook(file.local)
        if is_shown and len((table := Table(sheet, languages)).text_columns) > 1
    }
    filled = list(is_titled)
    titled = [name for name in filled if is_titled[name]]
    chosen = [name for name in titled if role_in(name) in (None, "train")] or (titled or filled)[:1]
    left_out = [name for name in filled if name not in chosen]
    if left_out and UNDETERMINED not in languages:
        advice = "to read one, name the file again with its `sheet`"
        logger.warning("%s: sheets not read: %s; %s", file.local, ", ".join(left_out), advice)
    return chosen


def _names_both_sides(table: Table, languages: tuple[str, ...]) -> bool:
    named = [column for column in table.text_columns if column.title.language]
    is_open = UNDETERMINED in languages or not languages
    return (is_open and len(named) > 1) or bool(table.titles and all(table.titled_columns()))
