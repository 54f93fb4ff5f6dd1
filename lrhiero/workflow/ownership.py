"""Telling what jobs wrote in a folder of results from what a user put there."""

import json
import os
import re
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Literal, NamedTuple

from lrhiero.experiment_paths import folder_name
from lrhiero.model.manifest import MANIFEST
from lrhiero.workflow.inventory import Product
from lrhiero.workflow.recipes import recipe_file
from lrhiero.workflow.restoring import TIMESTAMP

_SCRATCH = re.compile(r"\.(?:partial|old|scratch|spill|plain|forward|backward)\.(.+)")
_RECIPE = re.compile(r"\.(.+)\.recipe")
_OF_LOG = re.compile(r"(.+)\.(?:log|cost\.json|cost\.json\.unused)|\.(.+)\.lock")
_CHECKPOINT = re.compile(r"(?:iteration-\d+|training)-[0-9a-f]+\.npz")


class Found(NamedTuple):
    """A file, or a folder as a whole."""

    path: Path
    kind: Literal["output", "record", "scratch", "copy", "foreign"]
    """A record is a recipe, a log or a checkpoint. Scratch is what a killed job left."""
    owner: Path
    """The output or log with which it stays or goes."""


class Ownership:
    def __init__(self, products: Sequence[Product]) -> None:
        self._products = [(re.compile(each.pattern), each.log) for each in products]

    def walk(self, folder: Path) -> Iterator[Found]:
        """No link is followed. What a rule might have made counts only with a trace of its job."""
        for path in sorted(folder.iterdir()):
            if path.is_symlink():
                yield Found(path, "foreign", path)
            elif found := self._recognize(path):
                yield found
            elif _is_copy_of_system(path):
                yield Found(path, "copy", path)
            elif path.is_dir():
                yield from self.walk(path)
            else:
                yield Found(path, "foreign", path)

    def _recognize(self, path: Path) -> Found | None:
        if path.name.endswith(".unused") and path.is_file():
            output = path.with_name(path.name.removesuffix(".unused") or path.name)
        else:
            output = path
        if self._is_output(output):
            return Found(path, "output", output)
        if name := _SCRATCH.fullmatch(path.name):
            meant = path.parent / name[1]
            if self._is_output(meant) or self._recognize(meant):
                return Found(path, "scratch", meant)
        if path.is_dir():
            return None
        if (name := _RECIPE.fullmatch(path.name)) and _is_recipe(path):
            return Found(path, "record", path.parent / name[1])
        if path.parent.name == "logs" and (name := _OF_LOG.fullmatch(path.name)):
            stem = name[1] or name[2]
            traces = (f".{stem}.lock", f"{stem}.cost.json", f"{stem}.cost.json.unused")
            if any(os.path.lexists(path.with_name(trace)) for trace in traces):
                return Found(path, "record", path.with_name(f"{stem}.log"))
        if path.parent.name == "checkpoints" and _CHECKPOINT.fullmatch(path.name):
            return Found(path, "record", path.parent.with_name("history.json"))
        return None

    def _is_output(self, path: Path) -> bool:
        """A killed job leaves no recipe, nor did version 0.1.0. Both leave a log."""
        matches = ((pattern.fullmatch(str(path)), log) for pattern, log in self._products)
        logs = (log.format_map(match.groupdict()) for match, log in matches if match)
        return _is_recipe(recipe_file(path)) or any(map(os.path.lexists, logs))


def _is_recipe(path: Path) -> bool:
    is_short = os.path.isfile(path) and path.stat().st_size == 64  # noqa: PTH113
    return is_short and bool(re.fullmatch(rb"[0-9a-f]+", path.read_bytes()))


def _is_copy_of_system(folder: Path) -> bool:
    """It has all the traces of jobs, but its model names another system."""
    try:
        system = json.loads((folder / "model" / MANIFEST).read_bytes())["provenance"]["system"]
        return folder_name(system) != folder.name and not re.fullmatch(r"run-\d+", folder.name)
    except (OSError, ValueError, LookupError, TypeError):
        return False


def is_edited(found: Found) -> bool:
    """Whether an output was written to, or got new files, after its job had ended."""
    marks = [recipe_file(found.owner), found.path / TIMESTAMP]
    ended = next((mark.lstat().st_mtime_ns for mark in marks if os.path.lexists(mark)), None)
    for path in contents(found.path):
        status = path.lstat()
        # A later job that makes a hard link to a file also sets its date.
        is_own = path.is_dir() or status.st_nlink == 1
        if path.is_symlink() or (ended is not None and is_own and status.st_mtime_ns > ended):
            return True
    return False


def contents(path: Path) -> Iterator[Path]:
    """Itself, and all in it that is not behind a link."""
    yield path
    if path.is_dir() and not path.is_symlink():
        for inner in path.iterdir():
            yield from contents(inner)
