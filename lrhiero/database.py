"""DuckDB within a job's limits, for grouping and sorting more than memory holds."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import duckdb

from lrhiero.config.base import Resources
from lrhiero.files import scratch_beside


@contextmanager
def connect(output: Path, resources: Resources) -> Iterator[duckdb.DuckDBPyConnection]:
    """A database that spills beside `output`. A third of the memory is left to the caller."""
    with scratch_beside(output, "spill") as spill:
        settings: dict[str, str | bool | int | float | list[str]] = {
            "threads": resources.threads,
            "memory_limit": f"{resources.memory_mb * 2 // 3}MB",
            "temp_directory": str(spill),
            "autoinstall_known_extensions": False,
        }
        with duckdb.connect(config=settings) as database:
            database.execute("SET enable_progress_bar = false")
            yield database
