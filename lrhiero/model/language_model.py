"""Language models as KenLM binaries, which load at once."""

import re
import shutil
from pathlib import Path

from lrhiero.errors import InputError
from lrhiero.files import atomic_file
from lrhiero.model.kenlm_binary import is_damaged
from lrhiero.native.kenlm_library import search

_BINARY_MAGIC = b"mmap lm "


def pack_lm(lm: Path, output: Path) -> None:
    """Convert ARPA, plain or compressed, to a binary. A KenLM binary is checked and copied."""
    with atomic_file(output) as partial:
        if is_binary(lm):
            load_lm(lm)
            shutil.copyfile(lm, partial)
        else:
            load_lm(lm, binary_output=partial)


def load_lm(path: Path, binary_output: Path | None = None) -> search.LanguageModel:
    if path.is_file() and is_damaged(path):
        raise InputError("KenLM cannot load this language model: it is damaged or cut short", path)
    try:
        return search.LanguageModel(str(path), str(binary_output or ""))
    except (RuntimeError, MemoryError, UnicodeDecodeError) as error:
        # KenLM starts its messages with a place in its own source.
        cause = " ".join(re.sub(r"(?s)^.* threw \w+( because `.*?')?\.\s", "", str(error)).split())
        raise InputError(f"KenLM cannot load this language model: {cause}", path) from None


def is_binary(path: Path) -> bool:
    try:
        with path.open("rb") as file:
            return file.read(len(_BINARY_MAGIC)) == _BINARY_MAGIC
    except OSError as error:
        raise InputError(error.strerror or "cannot be read", path) from None
