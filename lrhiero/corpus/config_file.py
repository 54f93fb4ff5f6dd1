"""Reading a config file, which is a user's text like any other."""

import os
from os import PathLike
from pathlib import Path

from lrhiero.config.document import Document
from lrhiero.config.experiment import Experiment
from lrhiero.config.resolution import resolve
from lrhiero.corpus.reading.text import decode_text, open_bytes


def load_experiment(path: str | PathLike[str], overrides: dict | None = None) -> Experiment:
    """`overrides` replace whole top-level keys."""
    path = Path(path)
    with open_bytes(path) as stream:
        document = Document("".join(decode_text(stream, path, None)), path)
    if overrides and isinstance(document.data, dict):
        document.data |= overrides
    return resolve(document, _one_spelling(path.parent))


def _one_spelling(directory: Path) -> Path:
    """However the config was named, its files get the same paths, and so nothing runs again."""
    absolute = directory.resolve()
    return Path(os.path.relpath(absolute)) if absolute.is_relative_to(Path.cwd()) else absolute
