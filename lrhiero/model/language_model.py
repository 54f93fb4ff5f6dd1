"""Language models as KenLM binaries, which load at once."""

import io
import os
import re
import shutil
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from lrhiero.corpus.reading.text import open_bytes
from lrhiero.errors import NO_ROOM, InputError
from lrhiero.files import atomic_file, scratch_beside
from lrhiero.model.kenlm_binary import is_damaged
from lrhiero.native.kenlm_library import search

_BINARY_MAGIC = b"mmap lm "


def pack_lm(lm: Path, output: Path, quantized: bool = False) -> None:
    """Convert ARPA, plain or compressed, to a binary. A KenLM binary is checked and copied.

    The binary has hash tables, or if `quantized` is a trie with a byte for each score.
    """
    with scratch_beside(output, "plain") as scratch, atomic_file(output) as partial:
        plain = _decompressed(lm, scratch)
        try:
            if is_binary(plain):
                load_lm(plain)
                shutil.copyfile(plain, partial)
            elif quantized:
                _open(plain, str(partial), True)
            else:
                _open(plain, str(partial))
        except InputError as error:
            raise InputError(error.cause.replace(str(plain), str(lm)), lm) from None


def _decompressed(lm: Path, scratch: Path) -> Path:
    """KenLM is built without the libraries for compression, whose headers many machines lack."""
    with open_bytes(lm) as content:
        if isinstance(content, io.BufferedReader):
            return lm
    with scratch.open("wb") as file:
        file.writelines(_blocks(lm))
    return scratch


def _blocks(path: Path) -> Iterator[bytes]:
    """A generator, so that a failure to write them is not blamed on the file that is read."""
    with open_bytes(path) as content:
        while block := content.read(1 << 20):
            yield block


def load_lm(path: Path) -> search.LanguageModel:
    if path.is_file() and is_damaged(path):
        raise InputError("KenLM cannot load this language model: it is damaged or cut short", path)
    return _open(path)


def _open(path: Path, *how_to_save: Any) -> search.LanguageModel:
    try:
        return search.LanguageModel(str(path), *how_to_save)
    except (RuntimeError, MemoryError, UnicodeDecodeError) as error:
        for code in NO_ROOM if how_to_save else ():
            if os.strerror(code) in str(error):
                raise OSError(code, os.strerror(code)) from None
        # KenLM starts its messages with a place in its own source.
        cause = " ".join(re.sub(r"(?s)^.* threw \w+( because `.*?')?\.\s", "", str(error)).split())
        raise InputError(f"KenLM cannot load this language model: {cause}", path) from None


def is_binary(path: Path) -> bool:
    try:
        with path.open("rb") as file:
            return file.read(len(_BINARY_MAGIC)) == _BINARY_MAGIC
    except OSError as error:
        raise InputError(error.strerror or "cannot be read", path) from None
