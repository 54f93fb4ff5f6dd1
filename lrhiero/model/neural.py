"""The stored neural network: two vocabularies, and its weights as plain arrays.

source.txt, target.txt   a word a line, in the order of their numbers after the reserved ones
matrices.i8, scales.f32  each row of a matrix as bytes, and the factor that restores it
vectors.f32              the arrays of one row, which are not rounded
"""

from collections.abc import Mapping, Sequence
from enum import IntEnum
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from lrhiero.errors import InputError
from lrhiero.files import atomic_directory
from lrhiero.model.manifest import check_files, map_array, read_manifest, write_manifest
from lrhiero.native.kenlm_library import search

Arrays = Mapping[str, NDArray[np.float32]]
"""Each has two dimensions. `native/search/neural/network.hpp` lists them."""

KIND = "neural network"
MAX_JUMP = 10
"""Longer ones count as this long. The next row after theirs is for a word without a link."""


class Reserved(IntEnum):
    """The first numbers of both vocabularies."""

    UNKNOWN = 0
    START = 1
    END = 2
    NOTHING = 3
    """A word of the history that is not known yet, or the translation of a word without a link."""


def write_network(
    output: Path, source_words: Sequence[str], target_words: Sequence[str], arrays: Arrays
) -> None:
    matrices = [array for array in arrays.values() if len(array) > 1]
    scales = [np.maximum(abs(matrix).max(axis=1), 1e-20) / 127 for matrix in matrices]
    codes = (np.rint(each / scale[:, None]) for each, scale in zip(matrices, scales, strict=True))
    contents = {
        "source.txt": "".join(f"{word}\n" for word in source_words).encode(),
        "target.txt": "".join(f"{word}\n" for word in target_words).encode(),
        "matrices.i8": b"".join(each.astype("i1").tobytes() for each in codes),
        "scales.f32": b"".join(each.astype("<f4").tobytes() for each in scales),
        "vectors.f32": b"".join(a.astype("<f4").tobytes() for a in arrays.values() if len(a) == 1),
    }
    with atomic_directory(output) as directory:
        for name, content in contents.items():
            (directory / name).write_bytes(content)
        shapes = [[name, *array.shape] for name, array in arrays.items()]
        write_manifest(directory, KIND, {"arrays": shapes})


def read_arrays(directory: Path) -> dict[str, NDArray[np.float32]]:
    manifest = read_manifest(directory, KIND)
    check_files(directory, manifest["files"], thoroughly=True)
    unread = {
        name: map_array(directory / name) for name in ("matrices.i8", "scales.f32", "vectors.f32")
    }

    def take(name: str, rows: int, columns: int) -> NDArray[np.float32]:
        taken, unread[name] = np.split(unread[name], [rows * columns])
        return taken.reshape(rows, columns).astype(np.float32)

    try:
        arrays = {
            name: take("vectors.f32", 1, columns)
            if rows == 1
            else take("matrices.i8", rows, columns) * take("scales.f32", rows, 1)
            for name, rows, columns in manifest["arrays"]
        }
    except (ValueError, TypeError):
        raise _damaged(directory) from None
    if any(map(len, unread.values())) or not all(abs(a).max() < 1e4 for a in arrays.values()):
        raise _damaged(directory)
    return arrays


def load_network(directory: Path) -> search.Network:
    arrays = read_arrays(directory)
    source, target = ((directory / f"{side}.txt").read_bytes() for side in ("source", "target"))
    try:
        return search.Network(source, target, arrays)
    except search.DamagedModelError:
        raise _damaged(directory) from None


def _damaged(directory: Path) -> InputError:
    cause = "the neural network's arrays don't fit together; copy or build the model again"
    return InputError(cause, directory)
