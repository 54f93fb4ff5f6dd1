"""Where the release's files are. README.md says how they were made."""

import json
import tarfile
from pathlib import Path

STORED = Path(__file__).parent / "0.1.0"
PAIR = Path("results/tiny/de-en")


def stored_json(name):
    return json.loads((STORED / name).read_text("utf-8"))


def unpack_experiment(directory):
    """The folder in which the release ran `tiny.yaml`, with the files' dates."""
    return _unpack("experiment", directory)


def unpack_examples(directory):
    """The release's configs, and the pages of its manual that hold programs."""
    return _unpack("examples", directory)


def _unpack(name, directory):
    with tarfile.open(STORED / f"{name}.tar.xz") as archive:
        archive.extractall(directory, filter="data")
    return directory
