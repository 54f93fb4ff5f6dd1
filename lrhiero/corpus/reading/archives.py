"""Reading one member of a zip or tar archive. No name in an archive is ever used as a path."""

import lzma
import posixpath
import stat
import tarfile
import unicodedata
import zipfile
import zlib
from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager
from difflib import get_close_matches
from functools import partial
from pathlib import Path
from typing import IO, Any, NamedTuple

from lrhiero.corpus.reading.space import format_size, require_room
from lrhiero.corpus.reading.text import open_bytes
from lrhiero.errors import InputError

MAX_ENTRIES = 100_000
MAX_GROWTH = 200
"""How many times its own size an archive may unpack to. Text grows three to ten times."""
ALWAYS_ALLOWED_BYTES = 100_000_000

_MAX_LINKS = 8
_CHUNK_BYTES = 1 << 20
_LONG_HEADERS = (
    *(tarfile.GNUTYPE_LONGNAME, tarfile.GNUTYPE_LONGLINK),
    *(tarfile.XHDTYPE, tarfile.XGLTYPE, tarfile.SOLARIS_XHDTYPE),
)


class _Entry(NamedTuple):
    name: str
    size: int
    open: Callable[[], Any] | None = None
    """Of a plain file, until the next entry is read."""
    link: str | None = None
    """The name of the entry that this one stands for."""


def copy_member(archive: Path, member: str, output: Path) -> None:
    """Links within the archive are followed. Of entries with one name the last counts."""
    name = _normalized(member)
    for _ in range(_MAX_LINKS):
        entries = {}
        for entry in _entries(archive):
            entries[entry.name] = entry
            if entry.name == name and entry.open:
                require_room(output.parent, entry.size, f"unpacking {member!r}")
                with output.open("wb") as file:
                    file.writelines(_chunks(archive, entry.open))
        require_member(archive, name, entries)
        if (link := entries[name].link) is None:
            return
        if link not in entries:
            raise InputError(f"{member!r} is a link to {link!r}, which is not in it", archive)
        name = link
    raise InputError(f"{member!r} is a link that leads to no file", archive)


def member_names(archive: Path) -> set[str]:
    return {entry.name for entry in _entries(archive)}


def require_member(archive: Path, member: str, names: Collection[str]) -> None:
    name = _normalized(member)
    if name in names:
        return
    base = posixpath.basename(name).casefold()
    alike = sorted(other for other in names if posixpath.basename(other).casefold() == base)
    nearest = list(dict.fromkeys(alike + get_close_matches(name, names, 3, 0)))[:3]
    advice = f"the nearest: {', '.join(map(repr, nearest))}" if names else "it holds no files"
    raise InputError(f"no member is called {member!r}; {advice}", archive)


def _entries(archive: Path) -> Iterator[_Entry]:
    """Its files and links."""
    with _refusing_damage(archive):
        with archive.open("rb") as file:
            is_zip = file.read(4) in (b"PK\x03\x04", b"PK\x05\x06")
        allowed = max(ALWAYS_ALLOWED_BYTES, MAX_GROWTH * archive.stat().st_size)
        size = 0
        for count, entry in enumerate((_of_zip if is_zip else _of_tar)(archive), 1):
            if count > MAX_ENTRIES:
                raise InputError(f"the archive has over {MAX_ENTRIES:,} entries", archive)
            if (size := size + entry.size) > allowed:
                cause = f"the archive unpacks to over {format_size(allowed)}"
                raise InputError(f"{cause}, more than {MAX_GROWTH} times its size", archive)
            if entry.open or entry.link is not None:
                yield entry


def _of_zip(archive: Path) -> Iterator[_Entry]:
    with zipfile.ZipFile(archive) as content:
        for info in content.infolist():
            name = _normalized(_zip_name(info))
            if stat.S_ISLNK(info.external_attr >> 16):
                with content.open(info) as file:
                    target = file.read(4096).decode(errors="replace")
                yield _Entry(name, 0, link=_beside(name, target))
            elif info.filename.endswith(("/", "\\")):
                yield _Entry(name, 0)
            else:
                yield _Entry(name, info.file_size, partial(_open_in_zip, content, info))


def _zip_name(info: zipfile.ZipInfo) -> str:
    """macOS writes UTF-8 without saying so."""
    try:
        is_marked = info.flag_bits & 0x800
        return info.filename if is_marked else info.filename.encode("cp437").decode()
    except UnicodeError:
        return info.filename


def _open_in_zip(content: zipfile.ZipFile, info: zipfile.ZipInfo) -> IO[bytes]:
    if info.flag_bits & 1:
        raise NotImplementedError(f"{info.filename!r} has a password")
    return content.open(info)


def _of_tar(archive: Path) -> Iterator[_Entry]:
    with open_bytes(archive) as stream:
        if stream.read(262)[257:] != b"ustar":
            raise InputError("this is no zip or tar archive, so it has no `member`", archive)
        stream.seek(0)
        with tarfile.open(None, "r:", stream, tarinfo=_BoundedHeader, encoding="utf-8") as content:
            for info in content:
                name = _normalized(info.name)
                if info.issym():
                    yield _Entry(name, 0, link=_beside(name, info.linkname))
                elif info.islnk():
                    yield _Entry(name, 0, link=_normalized(info.linkname))
                else:
                    opener = partial(content.extractfile, info) if info.isreg() else None
                    yield _Entry(name, max(0, info.size), opener)
        # A compressed file's checksum is at its very end.
        stream.read(16 * _CHUNK_BYTES)


class _BoundedHeader(tarfile.TarInfo):
    """`tarfile` reads a header of any stated length into memory."""

    def _proc_member(self, content: tarfile.TarFile) -> tarfile.TarInfo:
        if self.type in _LONG_HEADERS and not 0 <= self.size <= 4 * _CHUNK_BYTES:
            raise tarfile.ReadError("a header is too long")
        return super()._proc_member(content)  # type: ignore[misc]


def _chunks(archive: Path, opener: Callable[[], IO[bytes]]) -> Iterator[bytes]:
    """A generator, so that a failure to write is not taken for one to read."""
    with _refusing_damage(archive), opener() as content:
        yield from iter(lambda: content.read(_CHUNK_BYTES), b"")


@contextmanager
def _refusing_damage(archive: Path) -> Iterator[None]:
    try:
        yield
    except RuntimeError as error:  # zipfile's, for methods that it lacks.
        raise InputError(f"unpack this archive yourself: {error}", archive) from None
    except (
        *(tarfile.TarError, zipfile.BadZipFile, zlib.error, lzma.LZMAError),
        *(OSError, EOFError, ValueError, OverflowError),
    ) as error:
        cause = getattr(error, "strerror", None) or f"damaged or cut short ({error})"
        raise InputError(f"the archive cannot be read: {cause}", archive) from None


def _beside(name: str, target: str) -> str:
    return _normalized(posixpath.join(posixpath.dirname(name), target))


def _normalized(name: str) -> str:
    return unicodedata.normalize("NFC", posixpath.normpath(name.replace("\\", "/")))
