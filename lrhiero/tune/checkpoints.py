"""Finished iterations on disk, so that a killed run resumes where it was."""

import json
import logging
from collections.abc import Iterator
from dataclasses import asdict
from itertools import count
from pathlib import Path
from zipfile import BadZipFile

import numpy as np

from lrhiero.files import atomic_file
from lrhiero.tune.history import Iteration
from lrhiero.tune.pool import Entries

logger = logging.getLogger(__name__)


class Checkpoints:
    """A file for each iteration. Those written under another key are never read."""

    def __init__(self, directory: Path, key: str) -> None:
        self._directory, self._key = directory, key

    def save(self, iteration: Iteration, new_entries: Entries) -> None:
        record = json.dumps(asdict(iteration))
        with atomic_file(self._path(iteration.iteration)) as partial, partial.open("wb") as file:
            np.savez(file, record=record, **new_entries._asdict())

    def load(self) -> Iterator[tuple[Iteration, Entries]]:
        """Up to the first that is missing or damaged."""
        for path in map(self._path, count(1)):
            try:
                with path.open("rb") as file, np.load(file, allow_pickle=False) as stored:
                    iteration = Iteration(**json.loads(stored["record"].item()))
                    entries = Entries(*(stored[name] for name in Entries._fields))
            except FileNotFoundError:
                return
            except (BadZipFile, EOFError, KeyError, ValueError):
                logger.warning("%s is damaged, so its iteration runs again", path)
                return
            yield iteration, entries

    def clear(self) -> None:
        """Remove the files of every key."""
        for path in self._directory.glob("iteration-*.npz"):
            path.unlink()

    def _path(self, iteration: int) -> Path:
        return self._directory / f"iteration-{iteration}-{self._key}.npz"
