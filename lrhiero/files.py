"""Checksums of files, and writing them so that a crash never leaves half of one under its name."""

import hashlib
import json
import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path


def file_sha256(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def _remove(path: Path) -> None:
    if path.is_dir() and not path.is_symlink():
        shutil.rmtree(path)
    else:
        path.unlink(missing_ok=True)


@contextmanager
def scratch_beside(path: Path, purpose: str = "scratch") -> Iterator[Path]:
    """An unused name beside `path`, removed afterwards.

    The name is fixed, so that a rerun clears what a killed run left there.
    """
    path.parent.mkdir(parents=True, exist_ok=True)
    scratch = path.with_name(f".{purpose}.{path.name}")
    _remove(scratch)
    try:
        yield scratch
    finally:
        _remove(scratch)


@contextmanager
def atomic_file(path: Path) -> Iterator[Path]:
    """A path to write to, which becomes `path` when the block succeeds."""
    is_special = path.exists() and not path.is_file() and not path.is_dir()
    if is_special or (path.is_symlink() and path.absolute().is_relative_to("/dev")):
        yield path  # A pipe, or /dev/stdout, must not be replaced.
        return
    if path.is_symlink():
        path = path.resolve()
    with scratch_beside(path, "partial") as partial:
        yield partial
        partial.replace(path)


@contextmanager
def atomic_directory(path: Path) -> Iterator[Path]:
    """An empty directory to fill, which replaces `path` when the block succeeds."""
    with scratch_beside(path, "partial") as partial, scratch_beside(path, "old") as old:
        partial.mkdir()
        yield partial
        try:
            if path.exists():
                path.rename(old)
            partial.rename(path)
        finally:
            if old.exists() and not path.exists():
                old.rename(path)


def write_json(path: Path, value: object) -> None:
    with atomic_file(path) as partial:
        partial.write_text(json.dumps(value, indent=1, ensure_ascii=False) + "\n", "utf-8")


def link_or_copy(source: str | Path, destination: str | Path) -> None:
    """Share a finished, read-only file without taking its space twice."""
    try:
        os.link(Path(source).resolve(), destination)
    except OSError:
        shutil.copyfile(source, destination)
