"""Reading the members of a zip or tar archive. No name in one is ever opened as a path."""

import lzma
import os
import posixpath
import stat
import tarfile
import unicodedata
import zipfile
import zlib
from collections.abc import Callable, Collection, Generator, Iterator
from contextlib import contextmanager
from difflib import get_close_matches
from functools import lru_cache, partial
from itertools import islice
from pathlib import Path, PosixPath
from typing import IO, Any, NamedTuple

from lrhiero.corpus.reading.compression import decompressed
from lrhiero.corpus.reading.file_names import is_no_data
from lrhiero.corpus.reading.signatures import START_BYTES, is_zip, refuse_stand_in, why_missing
from lrhiero.corpus.reading.space import format_size, require_room
from lrhiero.corpus.reading.streams import CHUNK_BYTES, Rereadable
from lrhiero.errors import InputError

MAX_ENTRIES = 100_000
MAX_GROWTH = 200
"""How many times its own size an archive may unpack to. Text grows three to ten times."""
ALWAYS_ALLOWED_BYTES = 100_000_000
MAX_NESTING = 3

WORKBOOK = "a workbook"

_DOCUMENTS = {
    "xl/workbook.xml": WORKBOOK,
    "xl/workbook.bin": "a binary Excel workbook",
    "word/document.xml": "a Word document",
    "ppt/presentation.xml": "a PowerPoint file",
    "META-INF/container.xml": "an EPUB book",
    "Index/Document.iwa": "a Numbers or Pages document",
    "META-INF/manifest.xml": "an OpenDocument file",
}
_MAX_LINKS = 8
_HEAD_BYTES, _MAX_HEADS_BYTES = 300_000, 100_000_000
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
    is_in_sequence: bool = False
    """Whether it is reached only by reading all before it."""


class _Listed(NamedTuple):
    position: int
    size: int
    link: str | None
    head: bytes
    """Its first bytes, so that a look at each member of a tar archive takes one pass in all."""


class MemberPath(PosixPath):
    """Stands for a member wherever a file is read, and reads as `corpus.zip/train.de`."""

    archive: Path
    member: str


def member_path(archive: Path, member: str) -> MemberPath:
    if len(_containers(archive)) > MAX_NESTING:
        raise InputError(f"archives lie over {MAX_NESTING} deep within each other", archive)
    path = MemberPath(f"{archive}/{member}")
    path.archive, path.member = archive, member
    return path


@contextmanager
def open_content(path: Path) -> Iterator[Any]:
    """A buffered stream of a file or a member, decompressed. A stand-in for one is refused."""
    file: Any
    if isinstance(path, MemberPath):
        file = Rereadable(partial(_member_chunks, path.archive, path.member))
    else:
        file = Path(path).open("rb")  # noqa: SIM115
    with file, decompressed(file, path, _stored_size(path)) as content:
        refuse_stand_in(content.peek(START_BYTES), path)
        yield content


def data_members(archive: Path) -> list[MemberPath]:
    """Its files by name, without notes, licences and hidden files."""
    if kind := document_kind(archive):
        advice = "name it as a `bitext`" if kind == WORKBOOK else "save it as text, CSV or .xlsx"
        raise InputError(f"this is {kind}, not plain text; {advice}", archive)
    listing = _listing(archive)
    return [
        member_path(archive, name)
        for name in sorted(listing)
        if not is_no_data(name) and (listing[name].link or name) in listing
    ]


def only_member(archive: Path) -> MemberPath:
    members = data_members(archive)
    if not members and len(names := member_names(archive)) == 1:
        return member_path(archive, names.pop())  # Such as moses.ini, whose name is no corpus's.
    if len(members) != 1:
        raise name_a_member(archive, members)
    return members[0]


def name_a_member(archive: Path, members: list[MemberPath], cause: str = "") -> InputError:
    if not members:
        return InputError("the archive holds no files of text", archive)
    names = ", ".join(member.member for member in members[:6]) + ", …" * (len(members) > 6)
    return InputError(
        f"this is a zip or tar archive of {len(members):,} files ({names}){cause}; in a config, "
        "name the one to read as the archive's `member`, as `lrhiero init` does, or unpack it",
        archive,
    )


def document_kind(archive: Path) -> str | None:
    """Office files are zip archives too."""
    listing = _listing(archive)
    is_open_document = {"mimetype", "content.xml"} <= listing.keys()
    if is_open_document and b".spreadsheet" in next(_member_chunks(archive, "mimetype"), b""):
        return WORKBOOK
    return next((kind for name, kind in _DOCUMENTS.items() if name in listing), None)


def allowed_size(archive: Path) -> int:
    """How many bytes may come out of a packed file."""
    return max(ALWAYS_ALLOWED_BYTES, MAX_GROWTH * _stored_size(archive))


def too_large(archive: Path) -> InputError:
    cause = f"the file unpacks to over {format_size(allowed_size(archive))}"
    return InputError(f"{cause}, more than {MAX_GROWTH} times its size", archive)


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
    return set(_listing(archive))


def require_member(archive: Path, member: str, names: Collection[str]) -> None:
    name = _normalized(member)
    if name in names:
        return
    base = posixpath.basename(name).casefold()
    alike = sorted(other for other in names if posixpath.basename(other).casefold() == base)
    nearest = list(dict.fromkeys(alike + get_close_matches(name, names, 3, 0)))[:3]
    advice = f"the nearest: {', '.join(map(repr, nearest))}" if names else "it holds no files"
    raise InputError(f"no member is called {member!r}; {advice}", archive)


def _containers(path: Path) -> list[Path]:
    """It and the archives round it, of which the last is a file on the disk."""
    return [path, *_containers(path.archive)] if isinstance(path, MemberPath) else [Path(path)]


def _stored_size(path: Path) -> int:
    return _containers(path)[-1].stat().st_size


def _listing(archive: Path) -> dict[str, _Listed]:
    with _refusing_damage(archive), _containers(archive)[-1].open("rb") as file:
        status = os.fstat(file.fileno())
        state = status.st_ino, status.st_size, status.st_ctime_ns, file.read(CHUNK_BYTES)
    return _list(archive, state)


@lru_cache(maxsize=4)
def _list(archive: Path, state: object) -> dict[str, _Listed]:
    listing, room = {}, _MAX_HEADS_BYTES
    for position, entry in enumerate(_entries(archive)):
        head = b""
        if entry.open and entry.is_in_sequence and room > 0:
            with _refusing_damage(archive), entry.open() as content:
                head = content.read(_HEAD_BYTES)
            room -= len(head)
        listing[entry.name] = _Listed(position, entry.size, entry.link, head)
    return listing


def _member_chunks(archive: Path, member: str) -> Generator[bytes]:
    listing = _listing(archive)
    require_member(archive, member, listing)
    listed = listing[_normalized(member)]
    for _ in range(_MAX_LINKS):
        listed = listing.get(listed.link, listed) if listed.link else listed
    if listed.link is not None:
        raise InputError(f"{member!r} is a link that leads to no file", archive)
    if listed.head:
        yield listed.head
    if listed.size > len(listed.head):
        for entry in islice(_entries(archive), listed.position, listed.position + 1):
            if entry.open:
                yield from _chunks(archive, entry.open, len(listed.head))


def _entries(archive: Path) -> Iterator[_Entry]:
    """Its files and links."""
    with _refusing_damage(archive), open_content(archive) as stream:
        entries = _of_zip(stream) if is_zip(stream.peek(4)) else _of_tar(stream, archive)
        allowed, size = allowed_size(archive), 0
        for count, entry in enumerate(entries, 1):
            if count > MAX_ENTRIES:
                raise InputError(f"the archive has over {MAX_ENTRIES:,} entries", archive)
            if (size := size + entry.size) > allowed:
                raise too_large(archive)
            if entry.open or entry.link is not None:
                yield entry


def _of_zip(stream: IO[bytes]) -> Iterator[_Entry]:
    with zipfile.ZipFile(stream) as content:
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


def _of_tar(stream: Any, archive: Path) -> Iterator[_Entry]:
    if stream.peek(262)[257:262] != b"ustar":
        raise InputError("this is no zip or tar archive, so it has no `member`", archive)
    with tarfile.open(None, "r:", stream, tarinfo=_BoundedHeader, encoding="utf-8") as content:
        for info in content:
            name = _normalized(info.name)
            if info.issym():
                yield _Entry(name, 0, link=_beside(name, info.linkname))
            elif info.islnk():
                yield _Entry(name, 0, link=_normalized(info.linkname))
            else:
                opener = partial(content.extractfile, info) if info.isreg() else None
                yield _Entry(name, max(0, info.size), opener, is_in_sequence=True)
    # A compressed file's checksum is at its very end.
    stream.read(16 * _CHUNK_BYTES)


class _BoundedHeader(tarfile.TarInfo):
    """`tarfile` reads a header of any stated length into memory."""

    def _proc_member(self, content: tarfile.TarFile) -> tarfile.TarInfo:
        if self.type in _LONG_HEADERS and not 0 <= self.size <= 4 * _CHUNK_BYTES:
            raise tarfile.ReadError("a header is too long")
        return super()._proc_member(content)  # type: ignore[misc]


def _chunks(archive: Path, opener: Callable[[], IO[bytes]], start: int = 0) -> Iterator[bytes]:
    """A generator, so that a failure to write is not taken for one to read."""
    with _refusing_damage(archive), opener() as content:
        content.read(start)
        yield from iter(lambda: content.read(_CHUNK_BYTES), b"")


@contextmanager
def _refusing_damage(archive: Path) -> Iterator[None]:
    try:
        yield
    except FileNotFoundError:
        raise InputError(why_missing(archive), archive) from None
    except RuntimeError as error:  # zipfile's, for methods that it lacks.
        raise InputError(f"unpack this archive yourself: {error}", archive) from None
    except (
        *(tarfile.TarError, zipfile.BadZipFile, zlib.error, lzma.LZMAError),
        *(OSError, EOFError, ValueError, OverflowError),
    ) as error:
        cause = getattr(error, "strerror", None) or f"damaged or cut short ({error})"
        kind = "zip archive" if isinstance(error, zipfile.BadZipFile) else "archive"
        raise InputError(f"the {kind} cannot be read: {cause}", archive) from None


def _beside(name: str, target: str) -> str:
    return _normalized(posixpath.join(posixpath.dirname(name), target))


def _normalized(name: str) -> str:
    return unicodedata.normalize("NFC", posixpath.normpath(name.replace("\\", "/")))
