"""Which parts of an experiment's results can go, how much room they take, and removing them."""

import fcntl
import os
import re
import shutil
import unicodedata
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Literal

from lrhiero.errors import LrhieroError
from lrhiero.workflow.inventory import Inventory, Job
from lrhiero.workflow.ownership import Found, Ownership, contents, is_edited

Reason = Literal["unused", "unfinished", "intermediate"]


@dataclass
class Part:
    """What is listed on one line."""

    name: str
    reason: Reason
    files: list[Found] = field(default_factory=list)


@dataclass
class Survey:
    parts: list[Part]
    spared: list[tuple[Path, str]]
    """What lies in unused parts, or is intermediate, and stays; with the cause."""


@contextmanager
def while_no_run(results: Path) -> Iterator[None]:
    """Refuse if a run, or a job that has outlived one, is at work. None can start meanwhile."""
    with ExitStack() as held:
        try:
            lock = held.enter_context((results / ".lock").open("a"))
            fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
            for path in contents(results):
                if path.match("logs/.*.lock") and path.is_file() and not path.is_symlink():
                    with path.open("a") as of_job:
                        fcntl.flock(of_job, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            raise LrhieroError(f"{results}: a run is working here; clean when it ends") from None
        yield


def survey(results: Path, inventory: Inventory, users_files: Iterable[Path]) -> Survey:
    planned = _Places(Path(path) for job in inventory.jobs for path in (*job.outputs, *job.logs))
    named, intermediate = _Places(users_files), _intermediate(inventory.jobs)
    parts: dict[tuple[str, Reason], Part] = {}
    spared = []
    for found in Ownership(inventory.products).walk(results):
        is_unused = found.owner not in planned
        unplanned = [path for path in found.path.parents[:-3] if path not in planned]
        if found.kind == "foreign":
            if unplanned or found.path.is_symlink():
                spared.append((found.path, "a link" if found.path.is_symlink() else "not a job's"))
            continue
        if found.kind == "copy":
            if is_unused:
                spared.append((found.path, "a copy of a system"))
            continue
        name: Path = found.path
        reason: Reason
        if is_unused and (unplanned or found.kind != "scratch"):
            name, reason = (unplanned or [_line_of(found)])[-1], "unused"
        elif found.kind == "scratch":
            reason = "unfinished"
        elif found.kind == "output" and str(found.path) in intermediate:
            name, reason = _line_of(found), "intermediate"
        else:
            continue
        if found.path in named:
            spared.append((found.path, "the config names it"))
        elif found.kind == "output" and is_edited(found):
            spared.append((found.path, "changed after its job"))
        else:
            parts.setdefault((str(name), reason), Part(str(name), reason)).files.append(found)

    staying = {path for path, _ in spared}
    for part in parts.values():  # Without its recipe, an output would not be known next time.
        part.files = [f for f in part.files if f.kind != "record" or f.owner not in staying]
    return Survey([part for part in parts.values() if part.files], spared)


def _line_of(found: Found) -> Path:
    """Shards share a line, as do a folder's logs, and an output with its recipe."""
    if found.owner.suffix == ".log":
        return found.owner.with_name("*")
    return found.owner.with_name(re.sub(r"\b\d+(?=\.(arrow|txt)$)", "*", found.owner.name))


def _intermediate(jobs: Sequence[Job]) -> set[str]:
    """The outputs that only training reads, and no job that is still to run.

    Training ends where a model is put together. Small records of what it found, in JSON, stay for
    the report, and a job's outputs stay together.
    """
    later = {path for job in jobs for path in job.outputs if Path(path).name == "model"}
    known = 0
    while len(later) > known:
        known = len(later)
        later |= {path for job in jobs if later.intersection(job.inputs) for path in job.outputs}
    kept = later | {
        path
        for job in jobs
        if job.is_due or later.intersection(job.outputs)
        for path in (*job.inputs, *job.outputs)
    }
    read = {path for job in jobs for path in job.inputs}
    return {
        path
        for job in jobs
        if not any(p in kept or p not in read or p.endswith(".json") for p in job.outputs)
        for path in job.outputs
    }


class _Places:
    """Paths with the folders above them, however links and the file system spell them."""

    def __init__(self, paths: Iterable[Path]) -> None:
        spellings = {each for path in paths for each in (path, Path(os.path.realpath(path)))}
        places = {place for path in spellings for place in (path, *path.parents)}
        self._keys = set(filter(None, map(self._key, places)))

    def __contains__(self, path: Path) -> bool:
        return self._key(path) in self._keys

    @staticmethod
    def _key(path: Path) -> tuple[int, int, str] | None:
        try:
            folder = path.parent.stat()
        except OSError:
            return None
        return folder.st_dev, folder.st_ino, unicodedata.normalize("NFC", path.name).casefold()


def measure(parts: Sequence[Part]) -> list[tuple[int, int]]:
    """For each part its bytes on disk, and those that removing all the parts frees.

    A file with several hard links is freed only if all go, and counts for the first part with one.
    """
    statuses = [
        [(path.lstat(), path.is_dir()) for found in part.files for path in contents(found.path)]
        for part in parts
    ]
    going = Counter((status.st_dev, status.st_ino) for part in statuses for status, _ in part)
    sizes = []
    for part in statuses:
        files = {(status.st_dev, status.st_ino): (status, is_dir) for status, is_dir in part}
        freed = [
            status
            for key, (status, is_dir) in files.items()
            if going.pop(key, 0) >= status.st_nlink or is_dir
        ]
        blocks = sum(status.st_blocks for status, _ in files.values())
        sizes.append((512 * blocks, 512 * sum(status.st_blocks for status in freed)))
    return sizes


def remove(results: Path, parts: Sequence[Part]) -> None:
    """Records go last, so that what an interrupted call leaves is still known."""
    order = ["scratch", "output", "record"]
    files = sorted((f for part in parts for f in part.files), key=lambda f: order.index(f.kind))
    for path, kind, _ in files:
        if not path.is_dir():
            path.unlink()
        elif kind == "output":  # Half a folder must not pass for an output.
            shutil.rmtree(path.rename(path.with_name(f".old.{path.name}")))
        else:
            shutil.rmtree(path)
    emptied = {folder for found in files for folder in found.path.parents}
    for folder in sorted(emptied - {results, *results.parents}, reverse=True):
        for path in (folder / "checkpoints", folder):  # Tuning leaves its own empty.
            with suppress(OSError):
                path.rmdir()
