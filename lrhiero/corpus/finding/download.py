"""Fetching the files that a config names by URL or as a wheel."""

import fcntl
import logging
import os
import shutil
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from lrhiero.config.inputs import File
from lrhiero.corpus.finding.transfer import Transfer
from lrhiero.errors import InputError
from lrhiero.files import file_sha256, scratch_beside

logger = logging.getLogger(__name__)


def fetch(file: File) -> None:
    """Make `file.local` hold the download. Nothing with a wrong checksum gets that name.

    What has arrived outlasts a failure or a kill, and the next call goes on from there.
    """
    expected = (file.sha256 or "").lower()
    if not file.is_download or sha256_of(file.local) == expected:
        return
    origin = file.url or str(file.wheel)
    partial = file.local.with_name(f".partial.{file.local.name}")
    partial.parent.mkdir(parents=True, exist_ok=True)
    with holding(partial):
        if sha256_of(file.local) == expected:
            return  # Another run has fetched it meanwhile.
        logger.info("Fetching %s", origin)
        if (found := sha256_of(partial)) != expected:
            found = _fetch_url(file, partial) if file.url else _fetch_wheel(origin, partial)
        if found != expected:
            partial.write_bytes(b"")
            cause = f"the download has the SHA-256 {found}, not {expected}"
            raise InputError(f"{cause}: the file has changed, or the checksum is wrong", origin)
        partial.replace(file.local)


def sha256_of(path: Path) -> str | None:
    return file_sha256(path) if path.is_file() else None


@contextmanager
def holding(path: Path) -> Iterator[None]:
    """Wait to be the only process at work on a file. It is made, and removed if it stays empty."""
    while True:
        with path.open("ab") as file:
            fcntl.flock(file, fcntl.LOCK_EX)
            if not _still_names(path, file.fileno()):
                continue
            try:
                yield
            finally:
                if _still_names(path, file.fileno()) and not path.stat().st_size:
                    path.unlink()
            return


def _still_names(path: Path, descriptor: int) -> bool:
    try:
        return os.path.samestat(path.stat(), os.fstat(descriptor))
    except FileNotFoundError:
        return False


def _fetch_url(file: File, partial: Path) -> str | None:
    """The checksum of what came."""
    transfer = Transfer(str(file.url), partial, file.size)
    transfer.run()
    found = sha256_of(partial)
    if found != str(file.sha256).lower() and transfer.has_resumed:
        logger.warning("%s: the resumed file has a wrong checksum, so it starts again", file.url)
        partial.write_bytes(b"")
        transfer.run()
        found = sha256_of(partial)
    return found


def _fetch_wheel(requirement: str, output: Path) -> str | None:
    """Source releases are refused, since pip would run their code to learn their name."""
    with scratch_beside(output, "pip") as directory:
        pip = [sys.executable, "-m", "pip", "download", "--quiet", "--no-deps"]
        options = ["--only-binary", ":all:", "--dest", str(directory)]
        done = subprocess.run([*pip, *options, requirement], capture_output=True, text=True)
        if done.returncode:
            last_line = done.stderr.strip().rpartition("\n")[2]
            raise InputError(f"pip could not download it: {last_line}", requirement)
        # A copy, since the lock is on the file and not on its name.
        shutil.copyfile(next(directory.glob("*.whl")), output)
    return sha256_of(output)
