"""Tables that hold one language, such as `de.jsonl` beside `en.jsonl`."""

from collections.abc import Iterator
from typing import NamedTuple

from lrhiero.config.inputs import BitextFile, BitextFormat, File
from lrhiero.corpus.reading.formats.cells import IDS, KEYS, other_than_text
from lrhiero.corpus.reading.formats.columns import Column, Table
from lrhiero.corpus.reading.formats.records import is_one_object
from lrhiero.corpus.reading.formats.sheets import read_tables
from lrhiero.corpus.reading.formats.sniffing import binary_format, start_of
from lrhiero.corpus.reading.formats.titles import KEY_TITLES, Title
from lrhiero.corpus.reading.text import format_suffix
from lrhiero.errors import InputError

_TEXT_TITLES = ("text", "sentence")


class SideTable(NamedTuple):
    table: Table
    key: int | None
    text: int
    """The numbers of the two columns."""

    @property
    def has_other_text(self) -> bool:
        """Then it could be a bitext too."""
        return len(self.table.text_columns) > 1

    def entries(self) -> Iterator[tuple[str, str]]:
        rows = self.table.pairs((self.key or self.text, self.text))
        return ((key.strip(), text) for key, text in rows if key.strip() or not self.key)


def record_format(file: File) -> BitextFormat | None:
    """Of a file whose lines are certainly no sentences."""
    if binary_format(file) == "parquet":
        return "parquet"
    if format_suffix(file.local) not in (".json", ".jsonl", ".ndjson"):
        return None
    start = start_of(file)
    return "json" if start.lstrip().startswith(("{", "[")) and not is_one_object(start) else None


def side_table(file: File) -> SideTable | None:
    """TSV and CSV count only with a column of keys, and else go by their lines."""
    table_file = BitextFile.at(file.local, file.encoding)
    if of_records := record_format(file):
        (table,) = read_tables(table_file, of_records)
        keys = [column for column in table.columns if column.name.lower() in KEY_TITLES]
    elif (suffix := format_suffix(file.local)) in (".tsv", ".csv"):
        try:
            (table,) = read_tables(table_file, "tsv" if suffix == ".tsv" else "csv")
        except InputError:
            return None
        keys = list(filter(_holds_keys, table.columns))
    else:
        return None
    key = next((column.number for column in keys if column not in table.text_columns), None)
    text = _text_column(table)
    return SideTable(table, key, text.number) if text and (key or of_records) else None


def _holds_keys(column: Column) -> bool:
    return column.name.lower() in KEY_TITLES or other_than_text(column.cells) in (KEYS, IDS)


def _text_column(table: Table) -> Column | None:
    """The only one, or `text` beside others that name no language or side."""
    columns = table.text_columns
    if len(columns) > 1 and all(column.title == Title() for column in columns):
        columns = [column for column in columns if column.name.lower() in _TEXT_TITLES]
    return columns[0] if len(columns) == 1 else None
