"""Parquet files as tables. The fields of a struct are columns, such as `translation.de`."""

import shutil
import tempfile
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import Any

from lrhiero.corpus.reading.archives import allowed_size, too_large
from lrhiero.corpus.reading.formats.columns import MAX_COLUMNS, Row, Sheet
from lrhiero.corpus.reading.streams import Rereadable
from lrhiero.corpus.reading.text import MAX_LINE_LENGTH, normalize, open_bytes
from lrhiero.errors import InputError

_BATCH_ROWS, _BATCH_BYTES = 256, 20_000_000
_ROW_BYTES = 50
"""What a row counts for against the limit, however empty it is."""


def read_parquet(path: Path) -> Sheet:
    """Only its columns of text and of whole numbers."""
    rows = _titles_and_rows(path)
    return Sheet(path, rows, next(rows)[1])


def _titles_and_rows(path: Path) -> Iterator[Row]:
    import pyarrow.parquet as pq

    with _opened(path) as stream:
        file = pq.ParquetFile(stream, pre_buffer=False)
        leaves = {
            index: column.path
            for index, column in enumerate(file.schema)
            if (_is_text(column) or _is_integer(column)) and not column.max_repetition_level
        }
        if not any(_is_text(file.schema.column(index)) for index in leaves):
            raise InputError("no column is plain text; lists, maps and bytes are not read", path)
        if len(leaves) > MAX_COLUMNS:
            raise InputError(f"the table has over {MAX_COLUMNS:,} columns", path)
        titles = list(leaves.values())
        groups = [file.metadata.row_group(index) for index in range(file.num_row_groups)]
        stated = sum(g.column(index).total_uncompressed_size for g in groups for index in leaves)
        room = allowed_size(path) - _ROW_BYTES * sum(group.num_rows for group in groups)
        if stated > room:
            raise too_large(path)
        yield 0, titles

        number = 0
        coded = pq.ParquetFile(stream, metadata=file.metadata, read_dictionary=titles)
        for index, group in enumerate(groups):
            repeated = [title for n, title in leaves.items() if group.column(n).has_dictionary_page]
            size = _batch_rows(coded, index, repeated)
            for batch in file.iter_batches(size, [index], titles, use_threads=False):
                columns = _flat(batch)
                if (room := room - batch.nbytes) < 0:
                    raise too_large(path)
                if _longest(columns) > 4 * MAX_LINE_LENGTH:
                    raise InputError(f"a cell has over {MAX_LINE_LENGTH:,} characters", path)
                for cells in zip(*(columns[title].to_pylist() for title in titles), strict=True):
                    number += 1
                    yield number, list(map(_as_text, cells))


def _is_text(column: Any) -> bool:
    return column.logical_type.type == "STRING"


def _is_integer(column: Any) -> bool:
    is_plain = column.logical_type.type in ("NONE", "INT")
    return is_plain and column.physical_type in ("INT32", "INT64")


def _as_text(cell: object) -> str:
    return "" if cell is None else normalize(str(cell).replace("\0", " "))


def _batch_rows(coded: Any, group: int, titles: list[str]) -> int:
    """One long value in a dictionary can stand in every row, so it makes the batches short."""
    first = (
        next(coded.iter_batches(1, [group], titles, use_threads=False), None) if titles else None
    )
    if first is None:
        return _BATCH_ROWS
    longest = _longest(_flat(first), in_dictionary=True)
    return max(1, min(_BATCH_ROWS, _BATCH_BYTES // (1 + longest * len(titles))))


def _flat(batch: Any) -> Any:
    import pyarrow as pa

    table = pa.Table.from_batches([batch])
    while any(pa.types.is_struct(kind) for kind in table.schema.types):
        table = table.flatten()
    return table


def _longest(table: Any, in_dictionary: bool = False) -> int:
    """In bytes."""
    import pyarrow as pa
    import pyarrow.compute as pc

    arrays = [chunk for column in table.columns for chunk in column.chunks]
    if in_dictionary:
        arrays = [getattr(array, "dictionary", array) for array in arrays]
    lengths = (pc.binary_length(array.cast(pa.large_string())) for array in arrays)
    return max((pc.max(length).as_py() or 0 for length in lengths), default=0)


@contextmanager
def _opened(path: Path) -> Iterator[Any]:
    import pyarrow as pa

    with ExitStack() as stack:
        stream: Any = stack.enter_context(open_bytes(path))
        if isinstance(stream, Rereadable):  # Parquet is read from its end, and back and forth.
            copy = stack.enter_context(tempfile.TemporaryFile())
            shutil.copyfileobj(stream, copy)
            stream = copy
        try:
            yield stream
        except (pa.ArrowException, OSError, ValueError, KeyError) as error:
            cause = str(error).strip().partition("\n")[0]
            raise InputError(f"the Parquet file is damaged or cut short ({cause})", path) from None
