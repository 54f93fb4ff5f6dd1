"""Files that are compressed with gzip, bzip2, xz or zstd, and how far they may grow."""

import bz2
import gzip
import io
import lzma
import re
from collections.abc import Callable, Generator
from itertools import count
from pathlib import Path
from typing import Any

from lrhiero.corpus.reading.space import format_size
from lrhiero.corpus.reading.streams import CHUNK_BYTES, Rereadable
from lrhiero.errors import InputError

COMPRESSION_SUFFIXES = (".gz", ".bz2", ".xz", ".zst", ".zstd")
MAX_GROWTH = 1000
ALWAYS_ALLOWED_BYTES = 100_000_000

_SUSPECT_GROWTH = 50


class _SmallReads(io.RawIOBase):
    """Keeps the file open, and its position near what has been decompressed."""

    def __init__(self, file: Any) -> None:
        self._file = file

    def readable(self) -> bool:
        return True

    def read(self, size: int = -1) -> bytes:
        return self._file.read1(min(size, 8192))


def _open_zstd(file: Any) -> Any:
    import pyarrow as pa

    return pa.CompressedInputStream(pa.PythonFile(_SmallReads(file), mode="r"), "zstd")


_DECOMPRESSORS: dict[bytes, Callable[[Any], Any]] = {
    rb"\x1f\x8b": gzip.open,
    rb"BZh[1-9](1AY&SY|\x17rE8P)": bz2.open,
    rb"\xfd7zXZ\x00": lzma.open,
    # The second is a frame to skip, with which pzstd starts.
    rb"\x28\xb5\x2f\xfd|[\x50-\x5f]\x2a\x4d\x18": _open_zstd,
}


def decompressed(file: Any, name: Path | str, size: int | None = None) -> Any:
    """The content, if the first bytes say that it is compressed; else the same file.

    `size` is what it takes on the disk, which limits the content. A pipe has no limit.
    """
    start = file.peek(10)
    for signature, decompressor in _DECOMPRESSORS.items():
        if re.match(signature, start):
            return _open(file, decompressor, name, size)
    return file


def without_compression(name: str) -> str:
    stem, dot, suffix = name.rpartition(".")
    return stem if stem and f"{dot}{suffix}".lower() in COMPRESSION_SUFFIXES else name


def _open(
    file: Any, decompressor: Callable[[Any], Any], name: Path | str, size: int | None
) -> Rereadable:
    readings = count()

    def chunks() -> Generator[bytes]:
        if next(readings):
            file.seek(0)
        allowed = size and max(ALWAYS_ALLOWED_BYTES, MAX_GROWTH * size)
        total = 0
        with decompressor(file) as content:
            while chunk := content.read1(CHUNK_BYTES):
                total += len(chunk)
                if allowed and total > min(allowed, _SUSPECT_GROWTH * file.tell()):
                    _measure(file, decompressor, name, allowed)
                    allowed = None
                yield chunk

    return Rereadable(chunks)


def _measure(file: Any, decompressor: Callable[[Any], Any], name: Path | str, allowed: int) -> None:
    """Counting bytes finds a bomb far sooner than reading its lines would."""
    position, total = file.tell(), 0
    file.seek(0)
    with decompressor(file) as content:
        while chunk := content.read(16 * CHUNK_BYTES):
            if (total := total + len(chunk)) > allowed:
                cause = f"the file unpacks to over {format_size(allowed)}"
                raise InputError(f"{cause}, more than {MAX_GROWTH:,} times its size", name)
    file.seek(position)
