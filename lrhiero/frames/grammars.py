"""Grammars: a run's Parquet table, a model's packed rules, or the text of any tool."""

from collections.abc import Iterable, Iterator, Sequence
from difflib import get_close_matches
from itertools import chain
from os import PathLike
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import overload

import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq

from lrhiero.errors import InputError, LrhieroError
from lrhiero.exchange.grammars.importing import import_grammars
from lrhiero.exchange.grammars.rules import BATCH_RULES, TEXT_COLUMNS, Rules, read_table
from lrhiero.exchange.grammars.unpacking import unpack_rules
from lrhiero.frames.columns import check_chunksize, feature_columns
from lrhiero.frames.folders import existing, runs_in
from lrhiero.model.manifest import MANIFEST, check_files, read_manifest
from lrhiero.native.columns import to_numbers

_TABLE = "grammar.parquet"
_READ_BYTES = 1 << 20
"""Without a buffer, Arrow reads a whole row group at once."""


@overload
def read_grammar(
    path: str | PathLike[str],
    *,
    columns: Sequence[str] | None = None,
    chunksize: None = None,
    encoding: str | None = None,
) -> pd.DataFrame: ...


@overload
def read_grammar(
    path: str | PathLike[str],
    *,
    columns: Sequence[str] | None = None,
    chunksize: int,
    encoding: str | None = None,
) -> Iterator[pd.DataFrame]: ...


def read_grammar(
    path: str | PathLike[str],
    *,
    columns: Sequence[str] | None = None,
    chunksize: int | None = None,
    encoding: str | None = None,
) -> pd.DataFrame | Iterator[pd.DataFrame]:
    """A row for each rule: `lhs`, `source`, `target`, `alignment`, `gaps` and its features.

    `path` is a system's folder or a grammar.parquet, which also give `count` and `occurrences`; a
    model folder; or a grammar of cdec, Joshua or Moses. With `chunksize`, the result is an iterator
    over frames of that many rows, and memory does not grow with the grammar.
    """
    check_chunksize(chunksize)
    if isinstance(columns, str):
        raise TypeError("give a list of columns, not one string")
    found = _find(existing(path))
    tables = _checked(_tables(found, columns, encoding), found)
    first = next(tables)  # At once, so that a wrong file or column fails here.
    if chunksize is None:
        return _frame([first, *tables], 0)
    return _chunks(chain([first], tables), chunksize)


def _find(path: Path) -> Path:
    """A file, or the folder of a packed grammar."""
    if not path.is_dir():
        return path
    if (path / _TABLE).exists():
        return path / _TABLE
    if (path / "records.bytes").exists():
        return path
    if (path / MANIFEST).exists():
        read_manifest(path, "model")
        return path / "grammar"
    if (path / "model").is_dir():
        packed = _find(path / "model")
        return _table_behind(packed, path) or packed
    if runs := runs_in(path):
        raise InputError(f"give the folder of one system, such as {runs[0].system_folder}", path)
    raise InputError(f"has no {_TABLE}, and is not the folder of a system or a model", path)


def _table_behind(packed: Path, system: Path) -> Path | None:
    """The table that a system's grammar was packed from, if its run still has it."""
    for run in runs_in(system)[:1]:
        wanted = (packed / MANIFEST).read_bytes() if (packed / MANIFEST).is_file() else None
        for manifest in run.shared(f"*/*/*/{MANIFEST}"):
            if (table := manifest.parents[1] / _TABLE).exists() and manifest.read_bytes() == wanted:
                return table
    return None


def _tables(path: Path, columns: Sequence[str] | None, encoding: str | None) -> Iterator[pa.Table]:
    """At least one, though it may have no rows."""
    if path.is_dir():
        yield from _of_packed(path, columns)
    elif path.suffix.lower() == ".parquet" or _starts_like_parquet(path):
        yield from _of_parquet(path, columns)
    else:
        with TemporaryDirectory(prefix="lrhiero-") as scratch:
            import_grammars([path], Path(scratch, _TABLE), keeps_labels=True, encoding=encoding)
            yield from _of_rules(read_table(Path(scratch, _TABLE)), columns)


def _starts_like_parquet(path: Path) -> bool:
    if not path.is_file():
        return False  # What is read from a pipe is gone.
    with path.open("rb") as file:
        return file.read(5) == b"PAR1\x15"


def _of_parquet(path: Path, columns: Sequence[str] | None) -> Iterator[pa.Table]:
    with pq.ParquetFile(path, buffer_size=_READ_BYTES, pre_buffer=False) as file:
        names = file.schema_arrow.names
        if missing := [name for name in TEXT_COLUMNS if name not in names]:
            raise InputError(f"not a grammar: it has no column {missing[0]!r}", path)
        chosen = _chosen(names, columns)
        yield file.schema_arrow.empty_table().select(chosen)
        for group in range(file.num_row_groups):
            for batch in file.iter_batches(BATCH_RULES, [group], chosen, use_threads=False):
                yield pa.Table.from_batches([batch]).select(chosen)


def _of_packed(folder: Path, columns: Sequence[str] | None) -> Iterator[pa.Table]:
    manifest = read_manifest(folder, "grammar")
    check_files(folder, manifest["files"], thoroughly=True)
    if manifest["rules"]:
        yield from _of_rules(unpack_rules(folder, manifest["features"]), columns)
        return
    fields = dict.fromkeys(TEXT_COLUMNS, pa.large_string()) | {"gaps": pa.int64()}
    fields |= dict.fromkeys(feature_columns(manifest["features"], fields).values(), pa.float32())
    yield pa.schema(fields).empty_table().select(_chosen(list(fields), columns))


def _of_rules(batches: Iterable[Rules], columns: Sequence[str] | None) -> Iterator[pa.Table]:
    for rules in batches:
        features = feature_columns(rules.scores, [*TEXT_COLUMNS, "gaps"])
        table = rules.to_table().rename_columns([*TEXT_COLUMNS, *features.values()])
        table = table.add_column(len(TEXT_COLUMNS), "gaps", to_numbers(rules.gap_counts))
        yield table.select(_chosen(table.column_names, columns))


def _chosen(names: list[str], columns: Sequence[str] | None) -> list[str]:
    for name in [] if columns is None else columns:
        if name not in names:
            nearest = get_close_matches(str(name), names, 1, 0)[0]
            hint = "only a run's grammar.parquet has counts"
            hint = hint if name in ("count", "occurrences") else f"the nearest is {nearest!r}"
            raise LrhieroError(f"the grammar has no column {name!r}; {hint}")
    return names if columns is None else list(dict.fromkeys(columns))


def _checked(tables: Iterator[pa.Table], path: Path) -> Iterator[pa.Table]:
    try:
        for table in tables:
            table.validate(full=True)
            yield table
    except (pa.ArrowException, OSError, ValueError, LookupError, TypeError) as error:
        if isinstance(error, MemoryError) or getattr(error, "errno", None):
            raise  # The machine's fault, not the file's.
        raise InputError(f"the grammar is damaged or cut short ({error})", path) from None


def _chunks(tables: Iterable[pa.Table], size: int) -> Iterator[pd.DataFrame]:
    waiting: list[pa.Table] = []
    done = 0
    for table in tables:
        waiting.append(table)
        while sum(map(len, waiting)) >= size:
            joined = pa.concat_tables(waiting)
            waiting = [joined.slice(size)]
            yield _frame([joined.slice(0, size)], done)
            done += size
    if any(map(len, waiting)):
        yield _frame(waiting, done)


def _frame(tables: list[pa.Table], first_row: int) -> pd.DataFrame:
    table = pa.concat_tables(tables)
    # Stored counts are narrow and unsigned, so `gaps - 1` would wrap round.
    fields = [f.with_type(pa.int64()) if pa.types.is_integer(f.type) else f for f in table.schema]
    frame: pd.DataFrame = table.cast(pa.schema(fields)).to_pandas(use_threads=False)
    frame.index = pd.RangeIndex(first_row, first_row + len(frame))
    return frame
