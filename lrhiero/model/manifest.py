"""The manifest of a stored folder: its format version, and each file's size and checksum."""

import json
import mmap
from pathlib import Path, PurePosixPath
from typing import Any

import numpy as np
import xxhash
from numpy.typing import NDArray

from lrhiero.errors import InputError
from lrhiero.files import write_json

FORMAT_VERSION = 2
MANIFEST = "manifest.json"

QUICK_CHECK_BYTES = 64 << 20
"""Loading checks only the size of a larger file, so that it stays quick."""

_TYPES = {".u64": "<u8", ".i64": "<i8", ".u32": "<u4", ".f32": "<f4", ".u8": "u1", ".bytes": "u1"}
_TYPES |= {".i8": "i1"}


def write_manifest(
    directory: Path, kind: str, contents: dict[str, Any], known: dict[str, Any] | None = None
) -> None:
    """Describe all files in the folder. Those in `known` are described already."""
    names = sorted(
        path.relative_to(directory).as_posix() for path in directory.rglob("*") if path.is_file()
    )
    files = {name: (known or {}).get(name) or _describe(directory / name) for name in names}
    files.pop(MANIFEST, None)
    manifest = {"format": f"lrhiero {kind}", "version": FORMAT_VERSION, **contents, "files": files}
    write_json(directory / MANIFEST, manifest)


def read_manifest(directory: Path, kind: str) -> dict[str, Any]:
    path = directory / MANIFEST
    if not path.is_file():
        cause = f"it has no {MANIFEST}" if directory.exists() else "there is no such folder"
        raise InputError(f"not an lrhiero {kind}: {cause}", directory)
    try:
        manifest = json.loads(path.read_text("utf-8-sig"))
    except (ValueError, RecursionError) as error:
        raise InputError(f"damaged: {error}", path) from None
    if not isinstance(manifest, dict) or manifest.get("format") != f"lrhiero {kind}":
        raise InputError(f"not the manifest of an lrhiero {kind}", path)
    if not isinstance(manifest.get("version"), int) or manifest["version"] < 1:
        raise InputError("damaged: it names no format version", path)
    if manifest["version"] > FORMAT_VERSION:
        raise InputError(
            f"this {kind} has format version {manifest['version']}, and this lrhiero reads "
            f"version {FORMAT_VERSION}: upgrade lrhiero",
            directory,
        )
    return _migrated(manifest)


def _migrated(manifest: dict[str, Any]) -> dict[str, Any]:
    """With the settings that make today's search the one that the weights were tuned for."""
    search = manifest.get("search")
    if manifest["version"] == 1 and isinstance(search, dict) and search.get("decoder") == "lr":
        # In version 1 only CKY had a span limit, and the glue feature counted every added gap.
        return manifest | {"search": search | {"max_span": None, "boundary_as_glue": True}}
    return manifest


def check_files(directory: Path, files: dict[str, Any], thoroughly: bool) -> None:
    remedy = f"(format version {FORMAT_VERSION}); copy or build the model again"
    for name, stored in files.items():
        path = directory / name
        if PurePosixPath(name).is_absolute() or ".." in PurePosixPath(name).parts:
            raise InputError(f"names a file outside the model: {name}", directory / MANIFEST)
        if not path.is_file():
            raise InputError(f"missing {remedy}", path)
        if (size := path.stat().st_size) != stored["bytes"]:
            raise InputError(f"has {size} bytes instead of {stored['bytes']} {remedy}", path)
        if (thoroughly or size <= QUICK_CHECK_BYTES) and checksum(path) != stored["xxh3"]:
            raise InputError(f"damaged: its checksum differs {remedy}", path)


def checksum(path: Path) -> str:
    digest = xxhash.xxh3_64()
    with path.open("rb") as file:
        while block := file.read(1 << 18):
            digest.update(block)
    return digest.hexdigest()


def map_file(path: Path) -> mmap.mmap | bytes:
    if (size := path.stat().st_size) == 0:
        return b""
    # A small file has just been read for its checksum, and mapping it whole saves page faults.
    populate = getattr(mmap, "MAP_POPULATE", 0) if size <= QUICK_CHECK_BYTES else 0
    with path.open("rb") as file:
        return mmap.mmap(file.fileno(), 0, mmap.MAP_SHARED | populate, mmap.PROT_READ)


def map_array(path: Path) -> NDArray[Any]:
    """Its suffix tells its type."""
    return np.frombuffer(map_file(path), _TYPES[path.suffix])


def map_record_offsets(grammar: Path) -> NDArray[Any]:
    narrow = grammar / "record_offsets.u32"
    return map_array(narrow if narrow.exists() else grammar / "record_offsets.i64")


def _describe(path: Path) -> dict[str, Any]:
    return {"bytes": path.stat().st_size, "xxh3": checksum(path)}
