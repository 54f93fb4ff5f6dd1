"""What one stage of extraction leaves for the next, as Arrow IPC files.

These are the largest files of a run, and are read once or twice. Parquet's encoding and decoding
would cost more than all that is then done with their numbers. LZ4 leaves a third of their size;
Zstandard would leave a quarter, in nearly twice the time.
"""

from collections.abc import Iterable, Sequence
from itertools import chain
from pathlib import Path

import pyarrow as pa

from lrhiero.files import atomic_file


def write_batches(tables: Iterable[pa.Table], output: Path) -> None:
    """Stream one or more tables of one schema to a file, each as a batch, even if it is empty."""
    remaining = iter(tables)
    first = next(remaining)
    options = pa.ipc.IpcWriteOptions(compression="lz4", use_threads=False)
    with (
        atomic_file(output) as partial,
        pa.ipc.new_file(str(partial), first.schema, options=options) as writer,
    ):
        for table in chain([first], remaining):
            columns = [c.chunk(0) if c.num_chunks == 1 else c.combine_chunks() for c in table]
            writer.write_batch(pa.RecordBatch.from_arrays(columns, schema=first.schema))


class BatchFile:
    """Any thread may read from it."""

    def __init__(self, path: Path) -> None:
        self._path = path
        file = self._open()
        self.batch_count: int = file.num_record_batches
        self.metadata: dict[bytes, bytes] = file.schema.metadata or {}
        self._names: list[str] = file.schema.names

    def batch(self, index: int, columns: Sequence[str] | None = None) -> pa.RecordBatch:
        """Only the `columns` are decompressed."""
        chosen = self._names if columns is None else columns
        return self._open(sorted(map(self._names.index, chosen))).get_batch(index).select(chosen)

    def _open(self, fields: list[int] | None = None) -> pa.ipc.RecordBatchFileReader:
        # In a mapping of its own, or all that was ever read would count as the process's memory.
        options = pa.ipc.IpcReadOptions(included_fields=fields, use_threads=False)
        return pa.ipc.open_file(pa.memory_map(str(self._path)), options=options)
