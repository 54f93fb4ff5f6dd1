"""A packed grammar or reordering model again, with a byte for each score."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from lrhiero.config.grammar import ORIENTATIONS
from lrhiero.files import atomic_directory, link_or_copy
from lrhiero.model.manifest import map_array, read_manifest, write_manifest
from lrhiero.model.scores import write_quantized

_NARROW_OFFSETS_BELOW = 1 << 32


def quantize_grammar(packed: Path, output: Path) -> None:
    """The offsets of its records get four bytes too, if that is enough."""
    manifest = read_manifest(packed, "grammar")
    offsets = map_array(packed / "record_offsets.i64")
    is_narrow = offsets[-1] < _NARROW_OFFSETS_BELOW
    replaced = {"features.f32", *["record_offsets.i64"] * int(is_narrow)}
    with _copy_without(replaced, packed, manifest, output) as directory:
        shape = manifest["rules"], len(manifest["features"])
        write_quantized(map_array(packed / "features.f32").reshape(shape), directory, "features")
        if is_narrow:
            (directory / "record_offsets.u32").write_bytes(offsets.astype("<u4").data)


def quantize_reordering(packed: Path, output: Path) -> None:
    manifest = read_manifest(packed, "reordering model")
    with _copy_without({"scores.f32"}, packed, manifest, output) as directory:
        scores = map_array(packed / "scores.f32").reshape(-1, len(ORIENTATIONS))
        write_quantized(scores, directory, "scores")


@contextmanager
def _copy_without(
    replaced: set[str], packed: Path, manifest: dict[str, Any], output: Path
) -> Iterator[Path]:
    """A folder to add to. It shares the other files, and gets a manifest of its own at the end."""
    shared = {name: file for name, file in manifest["files"].items() if name not in replaced}
    contents = {k: v for k, v in manifest.items() if k not in ("format", "version", "files")}
    with atomic_directory(output) as directory:
        for name in shared:
            link_or_copy(packed / name, directory / name)
        yield directory
        write_manifest(directory, manifest["format"].removeprefix("lrhiero "), contents, shared)
