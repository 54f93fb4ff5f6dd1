"""Unpacking the members of archives that a config names. Beside each is a record of its origin."""

from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from lrhiero.config.inputs import File
from lrhiero.corpus.finding.download import fetch, holding, sha256_of
from lrhiero.corpus.reading.archives import copy_member, member_names, member_path, require_member
from lrhiero.errors import InputError
from lrhiero.files import atomic_file

Checksum = Callable[[Path], str | None]


def unpack(file: File) -> None:
    """Make `file.local` hold the member."""
    file.local.parent.mkdir(parents=True, exist_ok=True)
    with holding(file.local.with_name(".lock")):  # Experiments share these files.
        fetch(file.archive)
        origin = wanted_origin(file)
        with atomic_file(file.local) as partial:
            copy_member(file.archive.local, str(file.member), partial)
            with atomic_file(_record(file)) as record:
                record.write_text(f"{sha256_of(partial)} {origin}", "utf-8")


def wanted_origin(file: File, checksum: Checksum = sha256_of) -> str:
    """Names a member's content, even before it is unpacked."""
    archive = file.sha256.lower() if file.sha256 else checksum(file.archive.local)
    return f"{archive} {file.member}"


def found_origin(file: File, checksum: Checksum = sha256_of) -> str | None:
    """That of what `file.local` holds. None if it is missing or damaged."""
    try:
        content, _, origin = _record(file).read_text("utf-8", "replace").partition(" ")
    except OSError:
        return None
    return origin if content == checksum(file.local) else None


def is_unpacked(file: File, checksum: Checksum = sha256_of) -> bool:
    return found_origin(file, checksum) == wanted_origin(file, checksum)


def is_awaited(file: File) -> bool:
    """Whether a job has yet to bring the file."""
    if file.member:
        return not is_unpacked(file)
    return file.is_download and not file.local.exists()


def read_in_place(file: File) -> File:
    """A member that is yet to be unpacked as one that is read from its archive, if it can be."""
    if file.member and file.archive.local.exists() and is_awaited(file):
        with suppress(InputError):  # The check of the member itself names the cause.
            require_member(file.archive.local, file.member, member_names(file.archive.local))
            return file.moved_to(member_path(file.archive.local, file.member))
    return file


def _record(file: File) -> Path:
    return file.local.with_name(".origin")
